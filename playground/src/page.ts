// Joins the parts of the page. The address always holds the program, so reloading and Back lose nothing.

import examples from "build:examples";
import { Checker } from "./checker.ts";
import { byId, messageOf } from "./dom.ts";
import { Editor } from "./editor.ts";
import { Engine, load } from "./engine.ts";
import { exampleFragment, programFragment, programOf } from "./link.ts";
import { Runner } from "./runner.ts";

const picker = byId("examples", HTMLSelectElement);
const notice = byId("notice", HTMLElement);
const editor = new Editor(byId("editor", HTMLElement), changed);
const runner = new Runner(editor);
const checker = new Checker(editor, {
  select: (range) => editor.select(range),
  runCall: (call) => runner.runCall(call),
});
const formatter = new Engine();

/** Browsers limit how often the address may change, so it waits for this many milliseconds of rest. */
const savePause = 400;
let saveTimer: number | undefined;

function changed(): void {
  const { text } = editor;
  picker.value = examples.find((example) => example.text === text)?.name ?? "";
  notice.textContent = "";
  checker.changed();
  runner.changed();
  clearTimeout(saveTimer);
  saveTimer = window.setTimeout(save, savePause);
}

async function save(): Promise<void> {
  const { text } = editor;
  const fragment = await programFragment(text);
  if (text === editor.text) history.replaceState(null, "", fragment);
}

function open(text: string): void {
  editor.open(text);
  checker.changed(0);
  runner.reset();
  clearTimeout(saveTimer); // the address names this program already
}

async function followAddress(): Promise<void> {
  const first = examples[0]?.text ?? "";
  clearTimeout(saveTimer);
  try {
    open((await programOf(location.hash)) ?? first);
  } catch (error) {
    open(editor.text || first);
    notice.textContent = messageOf(error);
  }
}

async function format(): Promise<void> {
  const { text } = editor;
  const outcome = await formatter.ask({ action: "format", text });
  if (outcome.kind === "stopped" || text !== editor.text) return;
  if (outcome.kind === "failed") notice.textContent = `Not formatted: ${outcome.reason}`;
  else if (outcome.answer.failed) notice.textContent = `Not formatted: ${outcome.answer.text.split("\n")[0]}`;
  else if (outcome.answer.text === text) notice.textContent = "The program is formatted already.";
  else editor.rewrite(outcome.answer.text);
}

async function copyLink(): Promise<void> {
  await save();
  try {
    await navigator.clipboard.writeText(location.href);
    notice.textContent = "The link is copied. The whole program is in it.";
  } catch {
    notice.textContent = "The browser keeps its clipboard from this page. Copy the link from the address bar.";
  }
}

/** Keys go by their place, since Option changes the letter on a Mac. */
function shortcut({ code, key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): (() => unknown) | undefined {
  if (ctrlKey || metaKey) return key === "Enter" ? () => runner.toggle() : undefined;
  if (altKey && shiftKey && code === "KeyF") return format;
  if (altKey && shiftKey && code === "KeyI") return () => checker.insert();
  return undefined;
}

function onKey(event: KeyboardEvent): void {
  const act = shortcut(event);
  if (!act) return;
  event.preventDefault();
  event.stopPropagation();
  act();
}

picker.append(...examples.map(({ name, title }) => new Option(title, name)));
picker.addEventListener("change", async () => {
  const fragment = exampleFragment(picker.value);
  await save();
  history.pushState(null, "", fragment);
  await followAddress();
});
byId("format", HTMLButtonElement).addEventListener("click", format);
byId("share", HTMLButtonElement).addEventListener("click", copyLink);
addEventListener("keydown", onKey, { capture: true });
addEventListener("hashchange", followAddress);

load().catch(() => undefined); // begun early; the checker reports a failure
void followAddress();
