using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [(name = "solver", worker = (
    compatibilityDate = "2025-01-01",
    modules = [
      (name = "worker.js", esModule = embed "edge/worker.js"),
      (name = "core.wasm", wasm = embed "edge/core.wasm"),
    ],
  ))],
  sockets = [(name = "http", http = (), service = "solver")],
);
