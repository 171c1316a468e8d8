import { serveBatches } from '../../runtime/executors/browser/worker.browser.js';
import { ENGINE } from './engine.js';

serveBatches(ENGINE);
