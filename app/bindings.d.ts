/** What `boot.js` uses of wasm-bindgen's output. Calling it instantiates the module. */
interface Bindings {
  (options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  initSync(options: { module: WebAssembly.Module }): unknown;
  start_page(spawnWorker: () => Worker, showCrash: (cause: string) => void): void;
  run_job(job: unknown): void;
}

declare function createBindings(): Bindings;
