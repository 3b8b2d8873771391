# a comment
Creator "a hand"
graph [ directed 1
  node [ id 1 label "Ren&eacute; &#34;R&#34;" graphics [ x 1.5 Line [ point [ y -2 ] ] ] ]
  node [ id "b" label "two
lines" ]
  node [ label "alone" ]
  edge [ source 1 target "b" value 2.5E0 key 0 ]
]
