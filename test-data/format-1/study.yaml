recipe: quick
set: {epochs: 2, hidden: 3, filters: 3, layers: 1}
conditions: {a: , b: {set: {cell: gru}}}
