<?xml version="1.0" encoding="UTF-8"?>
<tasknet version="1" name="layered">
  <machine>
    <processor id="P1"/>
    <processor id="P2"/>
    <processor id="P3"/>
    <network kind="p2p" packet-time="1e-06"/>
  </machine>
  <graph distribution="exponential" dispatch="priority">
    <task id="T1" mean="0.403 1.323 0.641" on="P1" priority="12"/>
    <task id="T2" mean="1.487 1.436 1.047" on="P3" priority="15"/>
    <task id="T3" mean="0.486 1.071 0.852" on="P1" priority="14"/>
    <task id="T4" mean="0.936 1.166 1.268" on="P1" priority="11"/>
    <task id="T5" mean="1.492 1.176 0.778" on="P2" priority="13"/>
    <task id="T6" mean="1.582 1.422 0.649" on="P3" priority="8"/>
    <task id="T7" mean="0.928 1.293 1.026" on="P1" priority="6"/>
    <task id="T8" mean="1.386 0.824 0.555" on="P3" priority="10"/>
    <task id="T9" mean="1.234 0.724 0.78" on="P2" priority="7"/>
    <task id="T10" mean="0.64 0.623 1.177" on="P1" priority="9"/>
    <task id="T11" mean="0.798 0.464 0.732" on="P2" priority="4"/>
    <task id="T12" mean="0.621 0.921 0.558" on="P1" priority="3"/>
    <task id="T13" mean="0.608 1.016 1.375" on="P1" priority="1"/>
    <task id="T14" mean="1.225 0.659 0.624" on="P3" priority="5"/>
    <task id="T15" mean="1.031 1.149 0.816" on="P3" priority="2"/>
    <edge from="T1" to="T6" packets="595594"/>
    <edge from="T2" to="T6" packets="242474"/>
    <edge from="T4" to="T7" packets="150782"/>
    <edge from="T3" to="T7" packets="735859"/>
    <edge from="T2" to="T8" packets="498018"/>
    <edge from="T5" to="T8" packets="247156"/>
    <edge from="T2" to="T9" packets="949001"/>
    <edge from="T5" to="T9" packets="556638"/>
    <edge from="T3" to="T10" packets="714871"/>
    <edge from="T1" to="T10" packets="872320"/>
    <edge from="T8" to="T11" packets="685526"/>
    <edge from="T10" to="T11" packets="850385"/>
    <edge from="T7" to="T12" packets="417962"/>
    <edge from="T10" to="T12" packets="1116642"/>
    <edge from="T9" to="T13" packets="956948"/>
    <edge from="T8" to="T13" packets="62747"/>
    <edge from="T8" to="T14" packets="861917"/>
    <edge from="T6" to="T14" packets="964768"/>
    <edge from="T8" to="T15" packets="771692"/>
    <edge from="T9" to="T15" packets="1127100"/>
  </graph>
</tasknet>
