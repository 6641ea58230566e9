import { BootstrapModel } from "../../bayes/bootstrap.js";

export const BAYES_KINDS = [BootstrapModel];
