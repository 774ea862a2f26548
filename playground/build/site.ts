// Builds dist/playground/, once "make playground" has compiled bin/loopw.wasm.

import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build, type Plugin } from "esbuild";
import { readExamples } from "./examples.ts";

const site = resolve("../dist/playground");

function go(...args: string[]): string {
  const env = { ...process.env, GOOS: "js", GOARCH: "wasm" };
  return execFileSync("go", args, { env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
}

const goRoot = go("env", "GOROOT");

/** The modules that src/globals.d.ts declares. Go's glue must be that of the Go that compiles. */
const supplied: Plugin = {
  name: "supplied",
  setup(bundler) {
    bundler.onResolve({ filter: /^build:wasm_exec$/ }, () => ({ path: join(goRoot, "lib/wasm/wasm_exec.js") }));
    bundler.onResolve({ filter: /^build:examples$/ }, () => ({ path: "examples", namespace: "build" }));
    bundler.onLoad({ filter: /^examples$/, namespace: "build" }, () => ({
      contents: JSON.stringify(readExamples("../examples")),
      loader: "json",
    }));
  },
};

/** Returns the files that went into the bundles. */
async function bundle(): Promise<string[]> {
  const { metafile } = await build({
    entryPoints: ["page.ts", "worker.ts", "style.css", "index.html", "icon.svg"].map((file) => `src/${file}`),
    outdir: site,
    bundle: true,
    minify: true,
    metafile: true,
    target: ["chrome111", "firefox121", "safari16.4"],
    loader: { ".html": "copy", ".svg": "copy" },
    plugins: [supplied],
  });
  return Object.keys(metafile.inputs);
}

/** The site holds copies of others' code, whose licences ask to go with it. */
function writeLicences(bundled: string[]): void {
  const folders = new Map([["Go", goRoot]]);
  const template = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}";
  for (const [, name, folder] of go("list", "-deps", "-f", template, "./wasm").matchAll(/^(\S+) (.+)$/gm)) {
    if (name && folder) folders.set(name, folder);
  }
  for (const [folder, name] of bundled.join("\n").matchAll(/^node_modules\/((?:@[^/]+\/)?[^/]+)/gm)) {
    if (name) folders.set(name, folder);
  }
  const texts = [...folders].flatMap(([name, folder]) =>
    readdirSync(folder)
      .filter((file) => /^licen[cs]e/i.test(file))
      .map((file) => `==== ${name} ====\n\n${readFileSync(join(folder, file), "utf8")}`),
  );
  writeFileSync(join(site, "licences.txt"), texts.join("\n"));
}

rmSync(site, { recursive: true, force: true });
mkdirSync(site, { recursive: true });
writeFileSync(join(site, "loopw.wasm.gz"), gzipSync(readFileSync("../bin/loopw.wasm")));
writeLicences(await bundle());
