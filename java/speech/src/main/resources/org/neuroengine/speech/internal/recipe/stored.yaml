# By kind of model: what a stored recipe takes for a key that it is too old to have, where a new run takes another value.
wav2vec:
  model: {revision: 1, encoder_layers: 3, compression: log}
