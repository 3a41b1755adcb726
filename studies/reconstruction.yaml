# Berezutskaya et al. (2023): the three networks, tuned and as they come. Each tuned job searches on
# its own training blocks, so choose few test blocks.
title: Speech reconstruction, tuned and untuned
recipe: linear
measure: common_pearson   # tuning changes the target, and with it what Pearson can reach
conditions:
  linear:
  mlp: {recipe: mlp}
  mlp-tuned: {recipe: mlp, tune: 100}
  densenet: {recipe: densenet}
  densenet-tuned: {recipe: densenet, tune: 100}
  seq2seq: {recipe: seq2seq}
  seq2seq-tuned: {recipe: seq2seq, tune: 100}
compare: [[mlp-tuned, mlp], [densenet-tuned, densenet], [seq2seq-tuned, seq2seq]]
