<?xml version="1.0" encoding="UTF-8"?>
<tasknet version="1">
  <machine>
    <processor id="A" cores="2"/>
    <processor id="B" speed="2"/>
    <network kind="p2p" packet-time="0.1" packet-size="8" distribution="gamma" cv="0.5">
      <link from="A" to="B" packet-time="0.2"/>
      <link from="B" to="A" packet-time="0.2"/>
    </network>
  </machine>
  <graph distribution="normal" cv="0.1" dispatch="in-order">
    <task id="a" mean="1 3" distribution="normal" cv="0.1 0.06666666666666667" on="A" priority="1"/>
    <task id="b" mean="2" distribution="uniform" cv="0.2886751345948129" on="B"/>
    <task id="c" mean="2.3333333333333335" distribution="empirical" values="1 2 4" on="A"/>
    <task id="d" mean="2" distribution="erlang" cv="0.5" on="B"/>
    <task id="e" mean="2" distribution="weibull" cv="2" on="B"/>
    <edge from="a" to="b" packets="4"/>
    <edge from="b" to="c"/>
  </graph>
</tasknet>
