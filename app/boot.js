// Starts the page and its workers from one module. The build puts `createBindings`, the output of
// wasm-bindgen, before this script. Nothing here needs a server, so all can be inlined in one file.

/**
 * A worker's whole program. It runs from its source text, so it can use nothing else in this file.
 * The first message is the module's bytes, the second is the compiled module, and each later one is a job.
 * @param {typeof createBindings} create
 */
function workerMain(create) {
  const bindings = create();
  /** @param {(data: any) => void} handle It gets null for a message that the browser could not deliver. */
  const onNext = (handle) => (self.onmessage = self.onmessageerror = (/** @type {MessageEvent} */ { data }) => handle(data));
  onNext((bytes) =>
    onNext((module) => {
      // A compiled module does not reach the workers of a page that has no origin, as one from a disk.
      const ready = (async () => bindings({ module_or_path: module ?? (await bytes.arrayBuffer()) }))();
      // The failure is each job's answer.
      ready.catch(() => {});
      onNext(async (message) => {
        try {
          await ready;
          if (!message) throw new Error("the job did not reach the worker");
          self.postMessage({ Finished: bindings.perform_job(message[0], message[1]) });
        } catch (error) {
          self.postMessage({ Crashed: error instanceof Error ? error.message : String(error) });
        }
      });
    }),
  );
}

/**
 * @param {WebAssembly.Module} module
 * @param {Blob} bytes
 */
function workerFactory(module, bytes) {
  const source = `"use strict"; (${workerMain})(${createBindings});`;
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return () => {
    const worker = new Worker(url);
    const lost = { data: { Crashed: "the answer did not reach the page" } };
    worker.addEventListener("messageerror", () => worker.dispatchEvent(new MessageEvent("message", lost)));
    worker.postMessage(bytes);
    try {
      worker.postMessage(module);
    } catch {
      worker.postMessage(null);
    }
    return worker;
  };
}

/** @param {Element | null} source A link to the module, or the module itself. */
async function read(source) {
  if (source instanceof HTMLLinkElement) {
    const response = await fetch(source.href);
    if (!response.ok) throw new Error(`The server answered ${response.status} for ${source.href}.`);
    return response.arrayBuffer();
  }
  // As a data URL, the module of the single file would stall Firefox.
  const text = atob(source?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes.buffer;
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
  // Firefox has a name of its own for the overflow.
  const isOverflow = error instanceof RangeError || (error instanceof Error && error.name === "InternalError");
  if (isOverflow || error instanceof WebAssembly.RuntimeError) showCrash(error);
}

async function startPage() {
  if (typeof WebAssembly !== "object") {
    showFailure("Horae needs WebAssembly, which this browser lacks or has switched off.");
    return;
  }
  addEventListener("error", (event) => showTrap(event.error));
  addEventListener("unhandledrejection", (event) => showTrap(event.reason));
  const bytes = await read(document.getElementById("horae-module"));
  const [module, bindings] = [await WebAssembly.compile(bytes), createBindings()];
  await bindings({ module_or_path: module });
  bindings.start_page(workerFactory(module, new Blob([bytes])), showCrash);
}

startPage().catch((error) => {
  const advice =
    location.protocol === "file:"
      ? "From a disk, open horae.html: index.html needs a web server."
      : "Check the connection and that the browser is up to date, then reload.";
  showFailure(`Horae could not start. ${advice}\n\n${error}`);
});
