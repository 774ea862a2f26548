// One Chromium and one tab for all the tests, since each new tab compiles loopw again.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { deflateSync } from "node:zlib";
import { chromium, type Page } from "playwright-core";
import { serve } from "../build/serve.ts";

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((f) => join(f, name)));
  const path = process.env.CHROMIUM ?? paths.find(existsSync);
  assert(path, "Chromium is not on PATH: install it, or set CHROMIUM to its path");
  return path;
}

export class Playground {
  /** Uncaught errors, breaches of the page's policy, and requests to anywhere but the site. */
  readonly troubles: string[] = [];

  private constructor(
    readonly page: Page,
    readonly address: string,
    readonly close: () => Promise<void>,
  ) {
    page.on("pageerror", (error) => this.troubles.push(error.message));
    page.on("console", (message) => /Content Security/.test(message.text()) && this.troubles.push(message.text()));
    page.context().on("request", (request) => request.url().startsWith(address) || this.troubles.push(request.url()));
  }

  static async launch(): Promise<Playground> {
    const browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-gpu", "--disable-quic"],
    });
    const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
    context.setDefaultTimeout(60_000);
    const { server, address } = await serve(0);
    return new Playground(await context.newPage(), address, async () => {
      await browser.close();
      server.close();
    });
  }

  /** Follows a link, and waits until the page has taken it in. */
  async follow(fragment: string): Promise<void> {
    if (!this.page.url().startsWith(this.address)) await this.page.goto(this.address);
    await this.page.locator(".cm-line").first().waitFor();
    await this.page.evaluate(
      (hash) =>
        new Promise((taken) => {
          // Taking it in clears this.
          const output = document.getElementById("output") as HTMLElement;
          output.textContent = "old";
          new MutationObserver(taken).observe(output, { childList: true });
          history.replaceState(null, "", "#");
          location.hash = hash;
        }),
      fragment,
    );
  }

  open(program: string): Promise<void> {
    return this.follow(`#program=${deflateSync(program).toString("base64url")}`);
  }

  /** Waits for the check to end, and returns what the status says. */
  async verdict(): Promise<string> {
    const status = this.page.getByRole("status").filter({ hasNotText: "…" });
    return (await status.textContent()) ?? "";
  }

  /** Returns the lines in view. */
  async text(): Promise<string> {
    return (await this.page.locator(".cm-line").allTextContents()).join("\n");
  }

  async output(): Promise<string> {
    return (await this.page.locator("#output:not(:empty)").filter({ hasNotText: "Running…" }).textContent()) ?? "";
  }

  press(name: string | RegExp): Promise<void> {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  async append(text: string): Promise<void> {
    await this.page.getByRole("textbox", { name: "Program" }).press("ControlOrMeta+End");
    await this.page.keyboard.type(text);
  }
}
