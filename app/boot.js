// Starts the page and its workers from the same compiled modules: the main one, and those of a part
// (see `src/parts.rs`) once something needs it. The build puts `createBindings`, the output of
// wasm-bindgen, before this script. Nothing here needs a server, so all can be inlined in one file.

/** @typedef {(part: string) => Promise<[string, WebAssembly.Module][]>} GetPart Its modules by name, in order. */

/**
 * Instantiates the main module. A worker runs this from its source text, so it can use nothing else in this file.
 * @param {typeof createBindings} create
 * @param {WebAssembly.Module} module
 * @param {GetPart} getPart
 */
async function instantiate(create, module, getPart) {
  /** @type {Record<string, Promise<unknown>>} Parts share modules. */
  const instances = {};
  /** @param {string} part */
  const load = async (part) => {
    for (const [name, piece] of await getPart(part)) {
      await (instances[name] ??= WebAssembly.instantiate(piece, { __wasm_split: exports }));
    }
  };
  // wasm-split imports a loader for each part, which calls back through the table with whether it has succeeded.
  /** @type {(part: string) => (callback: number, data: number) => Promise<void>} */
  const loader = (part) => async (callback, data) => {
    const loaded = await load(part).then(() => true, () => false);
    exports.__indirect_function_table.get(callback)(data, loaded);
  };
  const bindings = create(() => new Proxy({}, { get: (_, name) => loader(String(name).replace("__wasm_split_load_", "")) }));
  const exports = await bindings({ module_or_path: module });
  return bindings;
}

/**
 * A worker's whole program, which also runs from its source text. The first message is the main
 * module, with a port on which to ask for parts. Each later one is a job.
 * @param {typeof instantiate} start
 * @param {typeof createBindings} create
 */
function workerMain(start, create) {
  self.onmessage = ({ data: module, ports: [port] }) => {
    const ready = start(create, module, (part) => {
      const { port1, port2 } = new MessageChannel();
      port.postMessage(part, [port2]);
      return new Promise((resolve) => (port1.onmessage = ({ data: modules }) => resolve(modules)));
    });
    self.onmessage = async ({ data: [name, job] }) => {
      try {
        const trade = await (await ready).learn_trade(name);
        self.postMessage({ Finished: trade.perform(job) });
      } catch (error) {
        self.postMessage({ Crashed: error instanceof Error ? error.message : String(error) });
      }
    };
  };
}

/**
 * @param {WebAssembly.Module} module
 * @param {GetPart} getPart
 */
function workerFactory(module, getPart) {
  const source = `"use strict"; (${workerMain})(${instantiate}, ${createBindings});`;
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return () => {
    const [worker, { port1, port2 }] = [new Worker(url), new MessageChannel()];
    port1.onmessage = async ({ data: part, ports: [answer] }) => answer.postMessage(await getPart(part).catch(() => null));
    worker.postMessage(module, [port2]);
    return worker;
  };
}

/** @param {Element | null} source A link to a module, or the module itself. */
async function compile(source) {
  if (!(source instanceof HTMLLinkElement)) {
    // As a data URL, the module of the single file would stall Firefox.
    const text = atob(source?.textContent ?? "");
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    return WebAssembly.compile(bytes);
  }
  const response = await fetch(source.href);
  if (!response.ok) {
    throw new Error(`The server answered ${response.status} for ${source.href}.`);
  }
  // Compiling during the download needs the right media type, which not every server sends.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/**
 * Each module is downloaded once. After a failure, the next call tries again.
 * @returns {GetPart}
 */
function partGetter() {
  /** @type {Record<string, Promise<[string, WebAssembly.Module]>>} */
  const modules = {};
  /** @param {Element} source */
  const get = (source) =>
    (modules[source.id] ??= compile(source).then(
      (module) => [source.id, module],
      (error) => {
        delete modules[source.id];
        throw error;
      },
    ));
  return (part) => Promise.all([...document.querySelectorAll(`[data-parts~="${part}"]`)].map(get));
}

/**
 * Replaces the page with a message. The first one stays: later failures are its consequences.
 * @param {string} message
 */
function showFailure(message) {
  if (document.getElementById("horae-failure")) return;
  const notice = document.createElement("p");
  notice.id = "horae-failure";
  notice.className = "page-notice";
  notice.setAttribute("role", "alert");
  notice.textContent = message;
  document.body.replaceChildren(notice);
}

/** @param {unknown} cause */
function showCrash(cause) {
  // The mark keeps a reload from opening unasked what may have been the cause.
  if (!String(history.state).startsWith("crashed ")) history.replaceState(`crashed ${history.state}`, "");
  showFailure(`Horae stopped because of an internal error. Reload the page to go on.\n\n${cause}`);
}

/**
 * A trap or an overflowed stack passes by Rust's panic hook, and leaves the module unusable too.
 * @param {unknown} error
 */
function showTrap(error) {
  if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) showCrash(error);
}

async function startPage() {
  if (typeof WebAssembly !== "object") {
    showFailure("Horae needs WebAssembly, which this browser lacks or has switched off.");
    return;
  }
  addEventListener("error", (event) => showTrap(event.error));
  addEventListener("unhandledrejection", (event) => showTrap(event.reason));
  const [module, getPart] = [await compile(document.getElementById("horae-module")), partGetter()];
  const bindings = await instantiate(createBindings, module, getPart);
  await bindings.start_page(workerFactory(module, getPart), showCrash);
}

startPage().catch((error) => {
  const advice =
    location.protocol === "file:"
      ? "From a disk, open horae.html: index.html needs a web server."
      : "Check the connection and that the browser is up to date, then reload.";
  showFailure(`Horae could not start. ${advice}\n\n${error}`);
});
