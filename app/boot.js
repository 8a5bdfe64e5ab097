// Starts the page and its workers from the same compiled modules: the main one, and the annex once
// something needs it. The build puts `createBindings`, the output of wasm-bindgen, before this script.
// Nothing here needs a server, so the site also works when all is inlined in one file.

/**
 * Instantiates the main module, which calls `getAnnex` when it first needs the rest.
 * A worker runs this from its source text, so it can use nothing else in this file.
 * @param {typeof createBindings} create
 * @param {WebAssembly.Module} module
 * @param {() => Promise<WebAssembly.Module>} getAnnex
 */
async function instantiate(create, module, getAnnex) {
  /** @type {Promise<unknown> | undefined} */
  let annex;
  // What wasm-split asks of a loader: to call back, through the table, with whether it has succeeded.
  /** @type {(callback: number, data: number) => Promise<void>} */
  const __wasm_split_load_annex = async (callback, data) => {
    annex ??= getAnnex().then((rest) => WebAssembly.instantiate(rest, { __wasm_split: exports }));
    const loaded = await annex.then(() => true, () => false);
    if (!loaded) annex = undefined;
    exports.__indirect_function_table.get(callback)(data, loaded);
  };
  const bindings = create(() => ({ __wasm_split_load_annex }));
  const exports = await bindings({ module_or_path: module });
  return bindings;
}

/**
 * A worker's whole program, which also runs from its source text. The first message is the main
 * module, with a port on which to ask for the annex. Each later one is a job.
 * @param {typeof instantiate} start
 * @param {typeof createBindings} create
 */
function workerMain(start, create) {
  self.onmessage = ({ data: module, ports: [port] }) => {
    const ready = start(create, module, () => {
      port.postMessage(null);
      return new Promise((resolve) => (port.onmessage = ({ data: annex }) => resolve(annex)));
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
 * @param {() => Promise<WebAssembly.Module>} getAnnex
 */
function workerFactory(module, getAnnex) {
  const source = `"use strict"; (${workerMain})(${instantiate}, ${createBindings});`;
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return () => {
    const [worker, { port1, port2 }] = [new Worker(url), new MessageChannel()];
    port1.onmessage = async () => port1.postMessage(await getAnnex().catch(() => null));
    worker.postMessage(module, [port2]);
    return worker;
  };
}

/** @param {HTMLElement | null} source A link to a module, or the module itself. */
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

/** Gives the annex, downloaded once. After a failure, the next call tries again. */
function annexGetter() {
  /** @type {Promise<WebAssembly.Module> | undefined} */
  let annex;
  return () =>
    (annex ??= compile(document.getElementById("horae-annex")).catch((error) => {
      annex = undefined;
      throw error;
    }));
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
  const [module, getAnnex] = [await compile(document.getElementById("horae-module")), annexGetter()];
  const bindings = await instantiate(createBindings, module, getAnnex);
  bindings.start_page(workerFactory(module, getAnnex), showCrash);
}

startPage().catch((error) => {
  const advice =
    location.protocol === "file:"
      ? "From a disk, open horae.html: index.html needs a web server."
      : "Check the connection and that the browser is up to date, then reload.";
  showFailure(`Horae could not start. ${advice}\n\n${error}`);
});
