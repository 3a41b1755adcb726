# Makin, Moses and Chang (2020), Figure 3: from the first subject in the data to the second, who has
# two training blocks. Task transfer adds the second subject's blocks of other tasks.
title: Transfer between participants and tasks
recipe: lstm
seeds: 3
set: {data.subjects: 2, data.train_blocks: 2, data.other_tasks: false}
pretraining: {training.epochs: 200}
conditions:
  alone:
  participant: {from: {set: {data.subjects: 1}}}
  task: {set: {data.other_tasks: true}}
  dual: {set: {data.other_tasks: true}, from: {set: {data.subjects: 1, data.other_tasks: true}}}
compare: [[participant, alone], [task, alone], [dual, alone], [dual, participant], [dual, task]]
