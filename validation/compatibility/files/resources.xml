<?xml version="1.0" encoding="UTF-8"?>
<tasknet version="1" name="six-tasks">
  <machine>
    <processor id="CPU" visit-time="0.02"/>
    <resource id="DISK1" kind="fcfs" visit-time="0.04"/>
    <resource id="DISK2" kind="fcfs" visit-time="0.04"/>
    <network kind="none"/>
  </machine>
  <graph distribution="exponential" dispatch="time-shared">
    <task id="T1" mean="0.42" demand="0.4 0.4" on="CPU"/>
    <task id="T2" mean="0.42" demand="0.4 0.4" on="CPU"/>
    <task id="T3" mean="0.62" demand="0.6 0.6" on="CPU"/>
    <task id="T4" mean="0.62" demand="0.6 0.6" on="CPU"/>
    <task id="T5" mean="0.42" demand="0.4 0.4" on="CPU"/>
    <task id="T6" mean="0.42" demand="0.4 0.4" on="CPU"/>
    <edge from="T1" to="T3"/>
    <edge from="T2" to="T3"/>
    <edge from="T4" to="T5"/>
    <edge from="T4" to="T6"/>
  </graph>
</tasknet>
