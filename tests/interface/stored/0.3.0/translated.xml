<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" xmlns:sbml="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1" xmlns:groups="http://www.sbml.org/sbml/level3/version1/groups/version1" groups:required="false">
  <model id="realization">
    <notes>
<body xmlns="http://www.w3.org/1999/xhtml"><div class="sbml-wrdef1-realization">
<p>This is a deficiency-zero realization of Model of S, E, C, P and 2 more up to translation, written by sbml-wrdef1 0.3.0: 4 complexes, 1 linkage class, rank 3, deficiency 0, weakly reversible.</p>
<p>Under the assumptions below, it has the differential equations of its source. Its reactions need not be the source's mechanism, and stochastic simulations may differ. The other notes, the authors and the publications in this file are those of the source.</p>
<p>Each reaction has the same species added to, or taken from, both sides, and keeps its law. So the equations are the model's, for all parameter values.</p>
<p>It follows that every steady state is complex balanced in this network: at each complex, the rates in and out are equal. But the laws are not the mass action of these complexes, so the Deficiency Zero Theorem does not apply. The kinetic complexes have deficiency zero too, so at the current parameter values these equations have a positive steady state, though perhaps not with the model's totals (Müller and Regensburger). Nothing follows about uniqueness or stability.</p>
<p>Assumption: Positive values are made up for what has none: k1, k2, k3, k4, k5, k6. To give your own, use --set.</p>
<p>Linkage class 1 (LC1_R1 to LC1_R6): C + F, D + E, E + F + P, E + F + S.</p>
<p>This model has a conservation law, and libRoadRunner (Tellurium) finds no steady state of such a model in a file that uses the SBML package groups. For steadyState(), write it with --no-groups (groups=False in Python). Reaction names and notes still give the linkage classes.</p></div></body>
    </notes>
    <annotation>
<realization xmlns="urn:sbml-wrdef1:realization" version="3" tool="sbml-wrdef1 0.3.0" kind="deficiency-zero" upTo="translation" deficiency="0" weaklyReversible="true" rates="laws">
  <source model="" file=""/>
  <assumption>Positive values are made up for what has none: k1, k2, k3, k4, k5, k6. To give your own, use --set.</assumption>
  <holds scope="always">
  </holds>
  <linkageClass number="1" deficiency="0" reactions="LC1_R1 LC1_R2 LC1_R3 LC1_R4 LC1_R5 LC1_R6"/>
  <translated reaction="LC1_R1" origin="R2" part="whole" factor="1"/>
  <translated reaction="LC1_R2" origin="R1" part="reverse" factor="1"/>
  <translated reaction="LC1_R3" origin="R1" part="forward" factor="1"/>
  <translated reaction="LC1_R4" origin="R3" part="reverse" factor="1"/>
  <translated reaction="LC1_R5" origin="R3" part="forward" factor="1"/>
  <translated reaction="LC1_R6" origin="R4" part="whole" factor="1"/>
</realization>
    </annotation>
    <listOfCompartments>
      <compartment id="compartment_1" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S" compartment="compartment_1" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E" compartment="compartment_1" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="C" compartment="compartment_1" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="P" compartment="compartment_1" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="F" compartment="compartment_1" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="D" compartment="compartment_1" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k1" value="8.02595305" constant="true"/>
      <parameter id="k2" value="5.58922315" constant="true"/>
      <parameter id="k3" value="9.31159861" constant="true"/>
      <parameter id="k4" value="1.05321678" constant="true"/>
      <parameter id="k5" value="6.68157322" constant="true"/>
      <parameter id="k6" value="1.72823453" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="LC1_R1" name="Linkage class 1: C + F -&gt; E + F + P, from R2" reversible="false" fast="false">
        <notes><p xmlns="http://www.w3.org/1999/xhtml">Translated from R2 of the source.</p></notes>
        <listOfReactants><speciesReference species="C" stoichiometry="1" constant="true"/><speciesReference species="F" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="E" stoichiometry="1" constant="true"/><speciesReference species="F" stoichiometry="1" constant="true"/><speciesReference species="P" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k3</ci><ci>C</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC1_R2" name="Linkage class 1: C + F -&gt; E + F + S, from R1 (reverse)" reversible="false" fast="false">
        <notes><p xmlns="http://www.w3.org/1999/xhtml">Translated from R1 (reverse) of the source.</p></notes>
        <listOfReactants><speciesReference species="C" stoichiometry="1" constant="true"/><speciesReference species="F" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="E" stoichiometry="1" constant="true"/><speciesReference species="F" stoichiometry="1" constant="true"/><speciesReference species="S" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k2</ci><ci>C</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC1_R3" name="Linkage class 1: E + F + S -&gt; C + F, from R1 (forward)" reversible="false" fast="false">
        <notes><p xmlns="http://www.w3.org/1999/xhtml">Translated from R1 (forward) of the source.</p></notes>
        <listOfReactants><speciesReference species="E" stoichiometry="1" constant="true"/><speciesReference species="F" stoichiometry="1" constant="true"/><speciesReference species="S" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="C" stoichiometry="1" constant="true"/><speciesReference species="F" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k1</ci><ci>E</ci><ci>S</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC1_R4" name="Linkage class 1: D + E -&gt; E + F + P, from R3 (reverse)" reversible="false" fast="false">
        <notes><p xmlns="http://www.w3.org/1999/xhtml">Translated from R3 (reverse) of the source.</p></notes>
        <listOfReactants><speciesReference species="D" stoichiometry="1" constant="true"/><speciesReference species="E" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="E" stoichiometry="1" constant="true"/><speciesReference species="F" stoichiometry="1" constant="true"/><speciesReference species="P" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k5</ci><ci>D</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC1_R5" name="Linkage class 1: E + F + P -&gt; D + E, from R3 (forward)" reversible="false" fast="false">
        <notes><p xmlns="http://www.w3.org/1999/xhtml">Translated from R3 (forward) of the source.</p></notes>
        <listOfReactants><speciesReference species="E" stoichiometry="1" constant="true"/><speciesReference species="F" stoichiometry="1" constant="true"/><speciesReference species="P" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="D" stoichiometry="1" constant="true"/><speciesReference species="E" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k4</ci><ci>F</ci><ci>P</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC1_R6" name="Linkage class 1: D + E -&gt; E + F + S, from R4" reversible="false" fast="false">
        <notes><p xmlns="http://www.w3.org/1999/xhtml">Translated from R4 of the source.</p></notes>
        <listOfReactants><speciesReference species="D" stoichiometry="1" constant="true"/><speciesReference species="E" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="E" stoichiometry="1" constant="true"/><speciesReference species="F" stoichiometry="1" constant="true"/><speciesReference species="S" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k6</ci><ci>D</ci></apply></math></kineticLaw>
      </reaction>
    </listOfReactions>
    <groups:listOfGroups>
      <groups:group groups:id="linkage_class_1" groups:name="Linkage class 1" groups:kind="partonomy"><groups:listOfMembers><groups:member groups:idRef="LC1_R1"/><groups:member groups:idRef="LC1_R2"/><groups:member groups:idRef="LC1_R3"/><groups:member groups:idRef="LC1_R4"/><groups:member groups:idRef="LC1_R5"/><groups:member groups:idRef="LC1_R6"/></groups:listOfMembers></groups:group>
    </groups:listOfGroups>
  </model>
</sbml>
