import type { Reporter, TestModule } from 'vitest/node';

/** Ends the output with one plain line. A file that fails to load, and an unhandled error, each count as a failure. */
export default class CountReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[], errors: readonly unknown[]) {
    const count = (module: TestModule, state: 'passed' | 'failed') => [...module.children.allTests(state)].length;
    let [passed, failed] = [0, errors.length];
    for (const module of modules) {
      passed += count(module, 'passed');
      failed += Math.max(count(module, 'failed'), Number(module.state() === 'failed'));
    }
    process.stdout.write(`${passed} passed, ${failed} failed\n`);
  }
}
