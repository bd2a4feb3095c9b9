import { run } from './imported.js';

export default {
  async test() {
    console.log(await run());
  },
};
