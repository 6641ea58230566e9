import { BartModel } from "../../bayes/bart.js";
import { BootstrapModel } from "../../bayes/bootstrap.js";
import { GaussianProcessModel } from "../../bayes/gaussian-process.js";

export const BAYES_KINDS = [BartModel, BootstrapModel, GaussianProcessModel];
