<tasknet version="1">
  <parameter name="n" value="2"/>
  <machine>
    <processor id="node" cores="16" memory="64e9"/>
    <processor id="fast" speed="2" cores="2"/>
    <pool id="licence" size="n"/>
    <pool id="disk" size="3"/>
    <runtime start-up="5" per-task="0.2" per-byte="1e-9" max-running="50"/>
    <network kind="p2p" packet-time="0.1" latency="0.5" min="1" mode="2" max="6"/>
  </machine>
  <graph dispatch="first-come" distribution="gamma" cv="0.2" slowdown="0.1" clamp-needs="true">
    <kind id="align" slowdown="0.2"/>
    <task id="a" kind="align" mean="10" cores="4" memory="8e9" uses="licence disk:(n + 1)" bytes="2e9"
          external-bytes="1e9" fail="0.05" retries="2" on="node"/>
    <task id="b" distribution="pert" min="2" mode="4" max="12" on="fast"/>
    <task id="c" distribution="triangular" min="1 2" mode="2" max="6 2" on="fast"/>
    <edge from="a" to="b" lag="2" packets="3"/>
  </graph>
</tasknet>
