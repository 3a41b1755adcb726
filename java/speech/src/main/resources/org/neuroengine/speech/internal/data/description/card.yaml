# Brain-to-text '25 (Card et al. 2024): sentences from four arrays in the motor cortex of T15.
format_version: 1
title: Brain-to-text '25 (Card)
folder: .                   # hdf5_data_final; relative to this file
recognise: "*/data_(train|val|test).hdf5"
files:                      # some days have only the first
  - {path: <day>/data_train.hdf5, part: train}
  - {path: <day>/data_val.hdf5, part: test}
  - {path: <day>/data_test.hdf5, part: unlabelled}
signal: trial_*/input_features
layout: time-by-channel
rate: 50                    # Hz; the files do not state it
text: sentence_label
block: block_num
targets:                    # numbered from 1; 0 is padding, and | follows each word
  column: seq_class_ids
  symbols: [AA, AE, AH, AO, AW, AY, B, CH, D, DH, EH, ER, EY, F, G, HH, IH, IY, JH, K,
            L, M, N, NG, OW, OY, P, R, S, SH, T, TH, UH, UW, V, W, Y, Z, ZH, "|"]
pipeline: none              # only z-scoring; as-is skips that too, since the published features are normalised
