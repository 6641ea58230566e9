import { LearnedNetwork } from "../../networks/learn.js";
import { CredalNetwork } from "../../networks/network.js";

export const NETWORK_KINDS = [CredalNetwork, LearnedNetwork];
