import { computeNumbers } from "./numbers.js";

export default {
  async test() {
    console.log(`<result>${await computeNumbers().catch((error) => error.code)}</result>`);
  },
};
