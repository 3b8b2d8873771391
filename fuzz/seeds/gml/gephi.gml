graph
[
  Creator "Gephi"
  node
  [
    id New York
  ]
  node
  [
    id #2
  ]
  edge
  [
    source New York
    target #2
    weight NP.FLOAT64(2.5)
    Weight 0x1.4p+1
  ]
]
