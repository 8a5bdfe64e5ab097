/** What `boot.js` uses of wasm-bindgen's output. Calling it instantiates the module. */
interface Bindings {
  (options: {
    module_or_path: WebAssembly.Module;
  }): Promise<WebAssembly.Exports & { __indirect_function_table: WebAssembly.Table }>;
  start_page(spawnWorker: () => Worker, showCrash: (cause: string) => void): Promise<void>;
  learn_trade(name: string): Promise<{ perform(job: unknown): unknown }>;
}

/** `require` gives the module's imports that are not wasm-bindgen's own. */
declare function createBindings(require: () => object): Bindings;
