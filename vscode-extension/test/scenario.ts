import { after, before, test } from "node:test";
import type { Profile } from "./code-server";
import { Workbench } from "./workbench";

/**
 * One window for the tests of a file, which run in order. Gives a function that declares a test.
 * A test that fails leaves a picture in test/failures.
 */
export function inVSCode(profile: Profile) {
  let launching: Promise<Workbench>;
  before(() => (launching = Workbench.launch(profile)));
  after(async () => (await launching).close());

  return (name: string, body: (code: Workbench) => Promise<void>) => {
    test(name, async () => {
      const code = await launching;
      try {
        await body(code);
      } catch (error) {
        await code.page.screenshot({ path: `test/failures/${name.replace(/\W+/g, "-")}.png` });
        throw error;
      }
    });
  };
}
