/** Take the picture of docs/playground.md. */

import { fragmentOf } from "../src/link";
import { Site } from "../test/site";

const PROGRAM = `// A function keeps the names it was made with.
val step = 2 * 5;
val add = n => n + step;
add(1)
`;

async function main(): Promise<void> {
  const site = await Site.launch({ viewport: { width: 1280, height: 750 } });
  try {
    await site.page.goto(site.url + (await fragmentOf({ language: "fvae", text: PROGRAM })));
    await site.result("11");
    await site.derived("⇒ 11");
    await site.see(".view-line", /⇒\s11/);
    await site.page.screenshot({ path: "../docs/images/playground.png", animations: "disabled" });
  } finally {
    await site.close();
  }
}

void main();
