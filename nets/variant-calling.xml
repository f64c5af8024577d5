<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up pipeline of three samples on one node, as a workflow tool would run it. Times are in
     minutes. variant-calling.csv is its progress after 40 minutes. -->
<tasknet version="1" name="variant calling">
  <parameter name="GB" value="1e9"/>
  <machine>
    <processor id="node" cores="16" memory="64*GB"/>
    <pool id="licence" size="1"/>
    <runtime start-up="1" per-task="0.1" per-byte="0.02/GB"/>
  </machine>
  <graph dispatch="first-come" distribution="gamma" cv="0.2" slowdown="0.1">
    <kind id="align" slowdown="0.2"/>
    <kind id="call"/>
    <task id="index" mean="8" memory="12*GB" bytes="7*GB"/>
    <task id="align_1" kind="align" mean="25" cores="8" memory="24*GB" bytes="20*GB" fail="0.05" retries="2"/>
    <task id="align_2" kind="align" mean="35" cores="8" memory="24*GB" bytes="28*GB" fail="0.05" retries="2"/>
    <task id="align_3" kind="align" mean="20" cores="8" memory="24*GB" bytes="16*GB" fail="0.05" retries="2"/>
    <task id="call_1" kind="call" mean="12" cores="2" memory="16*GB" uses="licence"/>
    <task id="call_2" kind="call" mean="16" cores="2" memory="16*GB" uses="licence"/>
    <task id="call_3" kind="call" mean="10" cores="2" memory="16*GB" uses="licence"/>
    <task id="merge" mean="4" memory="32*GB"/>
    <task id="report" distribution="pert" min="2" mode="4" max="12"/>
    <edge from="index" to="align_1"/>
    <edge from="index" to="align_2"/>
    <edge from="index" to="align_3"/>
    <edge from="align_1" to="call_1"/>
    <edge from="align_2" to="call_2"/>
    <edge from="align_3" to="call_3"/>
    <edge from="call_1" to="merge"/>
    <edge from="call_2" to="merge"/>
    <edge from="call_3" to="merge"/>
    <edge from="merge" to="report" lag="2"/>
  </graph>
</tasknet>
