// Runs one case of a suite and sends its rows to the parent, with the peak size of the core's memory.
const memories = [];

// The library offers no view of its memory, so its instances are noted as they are created.
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, parameters) {
    const instance = new Instance(...parameters);
    if ('heapBase' in instance.exports) memories.push(instance.exports.memory);
    return instance;
  },
});

const [name, caseNumber] = process.argv.slice(2);
const { cases } = await import(`./suites/${name}.js`);
const figures = await cases[Number(caseNumber)]();
const peak = Math.max(0, ...memories.map((memory) => memory.buffer.byteLength));
process.send({
  rows: [figures].flat().map((row) => ({ name, ...row, coreMiB: peak / 2 ** 20 })),
  count: cases.length,
});
process.disconnect();
