# Yuan and Makin (2024), Table 1: how far ahead wav2vec predicts. It needs unlabelled blocks.
title: Prediction steps
recipe: gru-attention
seeds: 3
conditions:
  steps-8: {features: {recipe: wav2vec, set: {model.lags: 8}}}
  steps-2: {features: {recipe: wav2vec, set: {model.lags: 2}}}
  steps-4: {features: {recipe: wav2vec, set: {model.lags: 4}}}
  steps-6: {features: {recipe: wav2vec, set: {model.lags: 6}}}
  steps-10: {features: {recipe: wav2vec, set: {model.lags: 10}}}
  steps-12: {features: {recipe: wav2vec, set: {model.lags: 12}}}
  steps-14: {features: {recipe: wav2vec, set: {model.lags: 14}}}
  steps-16: {features: {recipe: wav2vec, set: {model.lags: 16}}}
  steps-18: {features: {recipe: wav2vec, set: {model.lags: 18}}}
  steps-20: {features: {recipe: wav2vec, set: {model.lags: 20}}}
