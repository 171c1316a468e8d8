import { render } from 'preact';
import { App } from './app.js';
import './no-eval.js';

document.querySelector('.unserved')!.remove();
render(<App />, document.getElementById('app')!);
