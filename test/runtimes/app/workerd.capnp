using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [(name = "cases", worker = (
    compatibilityDate = "2025-01-01",
    modules = [
      (name = "worker.js", esModule = embed "workerd/worker.js"),
      (name = "core.wasm", wasm = embed "workerd/core.wasm"),
    ],
  ))],
);
