import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach, before, describe, test } from "node:test";
import { readExamples } from "../build/examples.ts";
import { Playground } from "./browser.ts";

const divide = readFileSync("testdata/divide.loop", "utf8");

describe("the playground in Chromium", () => {
  let site: Playground;
  before(async () => {
    site = await Playground.launch();
  });
  after(() => site?.close());
  afterEach(() => assert.deepEqual(site.troubles.splice(0), []));

  test("a failure to load is explained, and can be retried", async () => {
    await site.page.route("**/loopw.wasm.gz", (route) => route.fulfill({ status: 503 }));
    await site.page.goto(site.address);
    assert.match(await site.verdict(), /^No verdict .*503 for loopw.wasm.gz/);
    await site.page.unrouteAll();
    await site.press("Check again");
    await site.page.getByRole("status").getByText("Certified").waitFor();
  });

  test("each example can be picked, and has its verdict", async () => {
    const examples = readExamples("../examples");
    assert(examples.length > 10);
    for (const { name, title, text } of examples.reverse()) {
      await site.page.getByLabel("Example").selectOption({ label: title });
      await site.page.waitForURL(`**/#example=${name}`);
      await site.page.waitForFunction(
        (start) =>
          [...document.querySelectorAll(".cm-line")]
            .map((line) => line.textContent)
            .join("\n")
            .startsWith(start),
        text.slice(0, 200),
      );
      const expected = /^\/\/ expect: (\w+)/m.exec(text)?.[1] ?? "certified";
      assert.match(await site.verdict(), new RegExp(`^${expected} `, "i"), name);
    }
  });

  test("the verdict follows typing, and a fault is marked", async () => {
    await site.open("// 🙂\nvar X := 1;\n");
    assert.match(await site.verdict(), /^Certified/);
    await site.append("assert X = 2;");
    assert.equal(await site.verdict(), "Refuted 1 obligation: 1 refuted");
    assert.equal((await site.page.locator(".cm-lintRange-error").allTextContents()).join(""), "assert X = 2");
    await site.append(" )");
    assert.equal(await site.verdict(), "Invalid 1 error");
  });

  test("inferred clauses are shown, and can be inserted", async () => {
    await site.open(divide);
    assert.match(await site.verdict(), /^Certified/);
    assert.match(await site.page.locator(".cm-line:has-text('while') + .inferred").innerText(), /invariant .*Q/);
    assert.equal(await site.text(), divide);
    await site.press("Insert invariants");
    assert.match(await site.text(), /while D <= R\n +invariant [^{]*decreases /);
    assert.match(await site.verdict(), /^Certified/);
    assert.equal(await site.page.locator(".inferred").count(), 0);
    await site.page.keyboard.press("ControlOrMeta+z");
    assert.equal(await site.text(), divide);
  });

  test("the failing call is shown, and can be run", async () => {
    await site.open(divide.replace("D <= R", "D < R"));
    assert.match(await site.verdict(), /^Refuted/);
    await site.press(/^Run divide\(\d+, \d+\)$/);
    assert.match(await site.output(), /refuted: divide does not ensure/);
  });

  test("an obligation opens to its proof", async () => {
    await site.open("fun two(0) = 1 | two(s(n)) = 2 * two(n);\nlemma above: n < two(n);\n");
    assert.match(await site.verdict(), /^Certified/);
    await site.page.locator("#obligations summary").press("Enter");
    assert.match(await site.page.locator("#obligations dl").innerText(), /n < two\(n\).*induction/s);
  });

  test("recursion may go deeper than the browser's stack", async () => {
    await site.open("fun f(0) = 0 | f(s(n)) = s(f(n));\nlemma wrong: f(10000) = 7;\n");
    assert.match(await site.verdict(), /^Refuted/);
  });

  test("Run and Format work by keyboard, and Tab leaves the editor", async () => {
    await site.open(divide.replace("Q := 0;", "Q:=0 ;"));
    await site.page.getByRole("textbox", { name: "Program" }).press("ControlOrMeta+Enter");
    assert.equal(await site.output(), "Quotient = 14\nRest = 2\n");
    await site.page.keyboard.press("Shift+Alt+F");
    await site.page.locator(".cm-line", { hasText: "Q := 0;" }).waitFor();
    await site.verdict();
    assert.equal(await site.text(), divide);
    await site.page.keyboard.press("Tab");
    await site.page.keyboard.type("divide(9, 2)\n");
    assert.equal(await site.output(), "Q = 4\nR = 1\n");
  });

  /** Presses a button, which must end a worker. */
  async function stopWith(name: string): Promise<void> {
    const ended = Promise.any(site.page.workers().map((worker) => worker.waitForEvent("close")));
    await site.press(name);
    await ended;
  }

  test("an endless run leaves checking alive, and can be stopped", async () => {
    await site.open("var X := 0;\nfor i := 0 until 10 ^ 30 { X := 0; }X:nat(0);\n");
    await site.press("Run");
    await site.append("assert X = 1;");
    assert.match(await site.verdict(), /^Refuted/);
    await stopWith("Stop");
    assert.equal(await site.output(), "Stopped.");
  });

  test("a long proof can be stopped, and gives way to an edit", async () => {
    const fermat = Array.from(
      { length: 500 },
      (_, k) => `lemma l${k}: 0 < a * b |- a^${k + 3} + b^${k + 3} != c^${k + 3};`,
    );
    await site.open(fermat.join("\n"));
    await site.page.waitForTimeout(600); // for the check to begin
    await stopWith("Stop checking");
    assert.match(await site.verdict(), /^Stopped/);
    await site.press("Check again");
    await site.page.getByRole("status").getByText("Checking…").waitFor();
    await site.append(" )");
    assert.match(await site.verdict(), /^Invalid/);
  });

  test("a link carries the program, and Back returns to it", async () => {
    await site.open("");
    await site.append("var Größe := 1; // 100% & #more");
    await site.press("Copy link");
    await site.page.getByRole("alert").getByText("copied").waitFor();
    const link = new URL(await site.page.evaluate(() => navigator.clipboard.readText()));
    await site.open("");
    await site.follow(link.hash);
    assert.equal(await site.text(), "var Größe := 1; // 100% & #more");

    await site.page.getByLabel("Example").selectOption({ index: 1 });
    await site.page.waitForURL("**/#example=*");
    await site.page.goBack();
    await site.page.locator(".cm-line", { hasText: "Größe" }).waitFor();

    await site.follow(link.hash.slice(0, -3));
    await site.page.getByRole("alert").getByText("damaged").waitFor();
    assert.match(await site.text(), /Größe/);
    await site.open(" ".repeat(5 << 20));
    await site.page.getByRole("alert").getByText("larger than 4 MiB").waitFor();
  });

  test("the standard library is there", async () => {
    await site.open('import "std/divisors";\nvar G := gcd(12, 18);\nassert G = 6;\n');
    assert.match(await site.verdict(), /^Certified/);
    await site.press("Run");
    assert.equal(await site.output(), "G = 6\n");
  });

  test("program text stays text", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    await site.open(`import "${markup}.loop"; // ${markup}\n`);
    assert.match(await site.verdict(), /^Invalid/);
    await site.press("Run");
    assert((await site.output()).includes(markup));
    assert((await site.page.locator("#faults").innerText()).includes(markup));
    assert.equal(await site.page.locator("main img[src=x]").count(), 0);
  });

  test("it fits a phone, and turns dark", async () => {
    await site.page.setViewportSize({ width: 320, height: 640 });
    await site.open(divide.replace("D <= R", "D < R"));
    await site.verdict();
    assert.equal(await site.page.evaluate(() => document.documentElement.scrollWidth), 320);
    const red = () =>
      site.page.locator(".cm-editor").evaluate((e) => Number(/\d+/.exec(getComputedStyle(e).backgroundColor)));
    assert((await red()) > 200);
    await site.page.emulateMedia({ colorScheme: "dark" });
    assert((await red()) < 50);
  });
});
