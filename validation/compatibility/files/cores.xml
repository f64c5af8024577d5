<?xml version="1.0" encoding="UTF-8"?>
<tasknet version="1" name="video-encode">
  <machine>
    <processor id="laptop"/>
    <processor id="server" speed="2" cores="2"/>
    <network kind="p2p" packet-time="0.008" packet-size="1000000"/>
  </machine>
  <graph distribution="lognormal" cv="0.3" dispatch="priority">
    <task id="fetch" mean="14.2" distribution="empirical" values="8 9 9 11 34"/>
    <task id="split" mean="5" distribution="deterministic"/>
    <task id="encode-1" mean="90"/>
    <task id="encode-2" mean="120"/>
    <task id="encode-3" mean="70" distribution="lognormal" cv="0.6"/>
    <task id="audio" mean="20 30" distribution="gamma" cv="0.2 0.13333333333333333"/>
    <task id="join" mean="7" distribution="uniform" cv="0.24743582965269675"/>
    <edge from="fetch" to="split" packets="600"/>
    <edge from="split" to="encode-1" packets="180"/>
    <edge from="split" to="encode-2" packets="240"/>
    <edge from="split" to="encode-3" packets="150"/>
    <edge from="split" to="audio" packets="30"/>
    <edge from="encode-1" to="join" packets="30"/>
    <edge from="encode-2" to="join" packets="40"/>
    <edge from="encode-3" to="join" packets="25"/>
    <edge from="audio" to="join" packets="10"/>
  </graph>
</tasknet>
