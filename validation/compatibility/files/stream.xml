<?xml version="1.0" encoding="UTF-8"?>
<tasknet version="1" name="stream">
  <machine>
    <processor id="P" cores="2" busy-power="9" idle-power="2"/>
    <network kind="none"/>
  </machine>
  <arrivals rate="0.1" distribution="exponential" mode="serial"/>
  <graph distribution="exponential" dispatch="priority">
    <task id="A" mean="1"/>
    <task id="B" mean="2"/>
    <edge from="A" to="B"/>
  </graph>
</tasknet>
