import { ImpreciseChain } from "../../credal/sequences/chain.js";
import { SequenceClassifier } from "../../credal/sequences/classifier.js";
import { ImpreciseHmm } from "../../credal/sequences/hmm.js";
import { CredalNeighbors } from "../../credal/sequences/neighbors.js";

export const SEQUENCE_KINDS = [ImpreciseChain, ImpreciseHmm, CredalNeighbors, SequenceClassifier];
