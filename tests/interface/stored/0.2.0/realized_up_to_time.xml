<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" xmlns:sbml="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1" xmlns:groups="http://www.sbml.org/sbml/level3/version1/groups/version1" groups:required="false">
  <model id="realization">
    <notes>
<body xmlns="http://www.w3.org/1999/xhtml"><div class="sbml-wrdef1-realization">
<p>This is a deficiency-zero realization of Model of x up to time, written by sbml-wrdef1 0.2.0: 2 complexes, 1 linkage class, rank 1, deficiency 0, weakly reversible.</p>
<p>It has the differential equations of its source. Its reactions need not be the source's mechanism, and stochastic simulations may differ. The other notes, the authors and the publications in this file are those of the source.</p>
<p>Nothing is conserved, and there is exactly one positive steady state, which is locally stable, by the Deficiency Zero Theorem.</p>
<p>Each variable changes at the mass-action rate of these reactions, divided by D.</p>
<p>D = 1 + x, in amounts. It is positive, so it changes only the speed: paths, steady states and their stability stay.</p>
<p>Valid for all positive parameter values.</p>
<p>In this file every law is divided by D, the parameter denominator.</p>
<p>Linkage class 1 (LC1_R1 to LC1_R2): 0, x.</p>
</div></body>
    </notes>
    <annotation>
<realization xmlns="urn:sbml-wrdef1:realization" version="2" tool="sbml-wrdef1 0.2.0" kind="deficiency-zero" upTo="time" deficiency="0" weaklyReversible="true" rates="formulas">
  <source model="" file=""/>
  <holds scope="always">
  </holds>
  <linkageClass number="1" deficiency="0" reactions="LC1_R1 LC1_R2"/>
  <denominator parameter="denominator"/>
</realization>
    </annotation>
    <listOfCompartments>
      <compartment id="compartment_1" spatialDimensions="3" size="1" constant="true"/>
      <compartment id="unit_compartment" name="Holds the variables that were no species; keep its size at 1" spatialDimensions="3" size="1" units="dimensionless" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="x" compartment="unit_compartment" initialAmount="3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k_LC1_R1" name="Rate constant of LC1_R1" sboTerm="SBO:0000048" value="1" constant="false"/>
      <parameter id="k_LC1_R2" name="Rate constant of LC1_R2" sboTerm="SBO:0000035" value="1" constant="false"/>
      <parameter id="denominator" name="Common denominator of the rates" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="k_LC1_R1"><math xmlns="http://www.w3.org/1998/Math/MathML"><cn type="integer">1</cn></math></assignmentRule>
      <assignmentRule variable="k_LC1_R2"><math xmlns="http://www.w3.org/1998/Math/MathML"><cn type="integer">1</cn></math></assignmentRule>
      <assignmentRule variable="denominator"><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><cn type="integer">1</cn><apply><times/><ci>x</ci><ci>unit_compartment</ci></apply></apply></math></assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="LC1_R1" name="Linkage class 1: 0 -&gt; x" reversible="false" fast="false">
        <listOfProducts><speciesReference species="x" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><ci>unit_compartment</ci><ci>k_LC1_R1</ci></apply><ci>denominator</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC1_R2" name="Linkage class 1: x -&gt; 0" reversible="false" fast="false">
        <listOfReactants><speciesReference species="x" stoichiometry="1" constant="true"/></listOfReactants>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><ci>unit_compartment</ci><ci>k_LC1_R2</ci><ci>x</ci></apply><ci>denominator</ci></apply></math></kineticLaw>
      </reaction>
    </listOfReactions>
    <groups:listOfGroups>
      <groups:group groups:id="linkage_class_1" groups:name="Linkage class 1" groups:kind="partonomy"><groups:listOfMembers><groups:member groups:idRef="LC1_R1"/><groups:member groups:idRef="LC1_R2"/></groups:listOfMembers></groups:group>
    </groups:listOfGroups>
  </model>
</sbml>
