<?xml version="1.0" encoding="UTF-8"?>
<tasknet version="1" name="layered">
  <machine>
    <processor id="P1"/>
    <processor id="P2"/>
    <processor id="P3"/>
    <network kind="p2p" packet-time="1e-06"/>
  </machine>
  <graph distribution="exponential" dispatch="priority">
    <task id="T1" mean="0.3295508238276299 1.0818752851711024 0.5241738910012674" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P1" priority="12"/>
    <task id="T2" mean="0.7249967758186399 0.7001313853904282 0.5104718387909319" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P3" priority="15"/>
    <task id="T3" mean="0.3904946450809465 0.860534495641345 0.6845708592777086" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P1" priority="14"/>
    <task id="T4" mean="0.5376028486646884 0.669706112759644 0.7282910385756678" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P1" priority="11"/>
    <task id="T5" mean="0.8380485200232153 0.6605529889727219 0.4369984910040627" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P2" priority="13"/>
    <task id="T6" mean="0.8382477963317821 0.7534692581439912 0.34388294552422666" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P3" priority="8"/>
    <task id="T7" mean="0.5531988912842624 0.7707825069294733 0.6116186017862643" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P1" priority="6"/>
    <task id="T8" mean="0.9702501265822784 0.5768298010849908 0.38852007233273056" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P3" priority="10"/>
    <task id="T9" mean="0.872363184806428 0.5118241051862673 0.5514127100073046" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P2" priority="7"/>
    <task id="T10" mean="0.5076983606557377 0.4942126229508197 0.9336890163934426" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P1" priority="9"/>
    <task id="T11" mean="0.7746282848545637 0.4504104312938817 0.7105612838515547" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P2" priority="4"/>
    <task id="T12" mean="0.5723845714285714 0.8488988571428571 0.5143165714285715" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P1" priority="3"/>
    <task id="T13" mean="0.39241240413471157 0.6557417805935312 0.8874458152717573" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P1" priority="1"/>
    <task id="T14" mean="0.9454186602870814 0.5085966507177034 0.48158468899521534" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P3" priority="5"/>
    <task id="T15" mean="0.6660893190921229 0.7423245660881176 0.5271861148197597" distribution="empirical" values="0.105 0.461 1.654 0.228 0.778" on="P3" priority="2"/>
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
