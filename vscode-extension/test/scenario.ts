import { after, before, test } from "node:test";
import type { Profile } from "./code-server";
import { Workbench } from "./workbench";

/**
 * One window for the tests of a file, which run in order. Gives a function that declares a test.
 * A test that fails leaves a picture in test/failures, and those that build on it fail at once.
 */
export function inVSCode(profile: Profile) {
  let launching: Promise<Workbench>;
  let failed: string | undefined;
  before(() => (launching = Workbench.launch(profile)));
  after(async () => (await launching).close());

  return (name: string, body: (code: Workbench) => Promise<void>) => {
    test(name, async () => {
      if (failed) throw new Error(`not tried, since "${failed}" failed`);
      const code = await launching;
      try {
        await body(code);
      } catch (error) {
        failed = name;
        await code.page.screenshot({ path: `test/failures/${name.replace(/\W+/g, "-")}.png` });
        throw error;
      }
    });
  };
}
