// Starts the page and its workers from one compiled module. The build puts `createBindings`, the
// output of wasm-bindgen, before this script. Nothing here needs a server, so the site also works
// when its script and module are inlined in one file.

/**
 * A worker's whole program. It runs from its source text, so it can use nothing else in this file.
 * The first message is the compiled module, and each later one is a job.
 * @param {Bindings} bindings
 */
function workerMain(bindings) {
  self.onmessage = ({ data: module }) => {
    bindings.initSync({ module });
    self.onmessage = ({ data: job }) => {
      try {
        bindings.run_job(job);
      } catch (error) {
        self.postMessage({ Crashed: error instanceof Error ? error.message : String(error) });
      }
    };
  };
}

/** @param {WebAssembly.Module} module */
function workerFactory(module) {
  const source = `"use strict"; (${workerMain})((${createBindings})());`;
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return () => {
    const worker = new Worker(url);
    worker.postMessage(module);
    return worker;
  };
}

async function compileModule() {
  const link = document.getElementById("horae-module");
  if (!(link instanceof HTMLLinkElement)) {
    // The single file holds the module itself. As a data URL, it would stall Firefox.
    const text = atob(link?.textContent ?? "");
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    return WebAssembly.compile(bytes);
  }
  const response = await fetch(link.href);
  if (!response.ok) {
    throw new Error(`The server answered ${response.status} for ${link.href}.`);
  }
  // Compiling during the download needs the right media type, which not every server sends.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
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
  const module = await compileModule();
  const bindings = createBindings();
  await bindings({ module_or_path: module });
  bindings.start_page(workerFactory(module), showCrash);
}

startPage().catch((error) => {
  const advice =
    location.protocol === "file:"
      ? "From a disk, open horae.html: index.html needs a web server."
      : "Check the connection and that the browser is up to date, then reload.";
  showFailure(`Horae could not start. ${advice}\n\n${error}`);
});
