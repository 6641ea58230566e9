import { NetworkEnsembleClassifierModel, NetworkEnsembleModel } from "../../learners/neural/ensembles.js";
import { FlowModel } from "../../learners/neural/flow.js";
import { GeneratorModel } from "../../learners/neural/generators.js";
import { GaussianNetworkModel, MixtureNetworkModel } from "../../learners/neural/mixtures.js";
import { NeuralNetworkClassifierModel, NeuralNetworkModel } from "../../learners/neural/network.js";
import { QuantileNetworkModel } from "../../learners/neural/quantile-network.js";

export const NEURAL_KINDS = [
  FlowModel,
  GaussianNetworkModel,
  GeneratorModel,
  MixtureNetworkModel,
  NetworkEnsembleClassifierModel,
  NetworkEnsembleModel,
  NeuralNetworkClassifierModel,
  NeuralNetworkModel,
  QuantileNetworkModel,
];
