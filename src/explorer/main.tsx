import './no-eval.js';
import { render } from 'preact';
import { App } from './app.js';

document.querySelector('.unserved')!.remove();
render(<App />, document.getElementById('app')!);
