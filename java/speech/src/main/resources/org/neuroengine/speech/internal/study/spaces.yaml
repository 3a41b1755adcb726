# What tune searches by default: the section of the model's kind, and that of its network.
# Those of reconstruction are Berezutskaya et al.'s.
reconstruction:
  pipeline.reference: [average, bipolar]
  pipeline.band: [70-170, 60-300]
  pipeline.feature_rate: [15, 25, 75]
  model.window_seconds: [0.16, 0.36]
  model.mels: [40, 80]
  model.audio: [raw, denoised]
mlp:
  model.dropout: &dropout {low: 0.0001, high: 0.1, log: true}
  training.learning_rate: &rate {low: 0.0001, high: 0.01, log: true}
  model.blocks: {low: 1, high: 5, step: 1}
  model.width: {low: 16, high: 256, step: 48}
densenet:
  model.dropout: *dropout
  training.learning_rate: *rate
  model.bottleneck: [true, false]
  model.reduction: {low: 0.5, high: 1, step: 0.1}
  model.depth: {low: 10, high: 16, step: 3}
  model.growth: {low: 10, high: 40, step: 10}
seq2seq:
  model.dropout: *dropout
  training.learning_rate: *rate
  model.encoder_layers: {low: 1, high: 2, step: 1}
  model.decoder_layers: {low: 1, high: 2, step: 1}
  model.bidirectional: [true, false]
linear:
  model.components: {low: 20, high: 300, step: 20}
  model.ridge: {low: 0.001, high: 10, log: true}
encoder-decoder:
  training.learning_rate: *rate
  model.dropout: {low: 0, high: 0.4}
  model.recurrent_dropout: {low: 0.1, high: 0.6}
  model.auxiliary_weight: {low: 0.003, high: 3, log: true}
  model.frame_rate: {low: 10, high: 35}
ctc:
  training.learning_rate: *rate
  model.dropout: {low: 0, high: 0.5}
  augmentation.white_noise: {low: 0, high: 1.5}
  decoding.lm_weight: {low: 0.3, high: 3}
  decoding.word_bonus: {low: -2, high: 4}
ctc-decoding:  # for a model that is trained already
  decoding.lm_weight: {low: 0.1, high: 3, step: 0.05}
  decoding.word_bonus: {low: -4, high: 6, step: 0.25}
  decoding.blank_penalty: {low: -1, high: 4, step: 0.1}
wav2vec:
  training.learning_rate: *rate
  model.width: {low: 64, high: 512, step: 64}
hmm:
  model.window_frames: {low: 1, high: 21, step: 2}
  model.components: {low: 20, high: 300, step: 20}
  model.emission_weight: {low: 0.05, high: 5, log: true}
