<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" xmlns:sbml="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1" xmlns:groups="http://www.sbml.org/sbml/level3/version1/groups/version1" groups:required="false">
  <model id="realization" metaid="__main">
    <notes>
<body xmlns="http://www.w3.org/1999/xhtml"><div class="sbml-wrdef1-realization">
<p>This is a deficiency-zero realization of Model of S, E, C, P up to translation, written by sbml-wrdef1 0.2.0: 3 complexes, 1 linkage class, rank 2, deficiency 0, weakly reversible.</p>
<p>It has the differential equations of its source. Its reactions need not be the source's mechanism, and stochastic simulations may differ. The other notes, the authors and the publications in this file are those of the source.</p>
<p>Each reaction has the same species added to, or taken from, both sides, and keeps its law. So the equations are the model's, for all parameter values.</p>
<p>It follows that every steady state is complex balanced in this network: at each complex, the rates in and out are equal. But the laws are not the mass action of these complexes, so the Deficiency Zero Theorem does not apply. Nothing follows about the existence, number or stability of steady states.</p>
<p>Linkage class 1 (LC1_R1 to LC1_R4): C, E + P, E + S.</p>
<p>This model has a conservation law, and libRoadRunner (Tellurium) finds no steady state of such a model in a file that uses the SBML package groups. For steadyState(), write it with --no-groups (groups=False in Python). Reaction names and notes still give the linkage classes.</p></div></body>
    </notes>
    <annotation>
<realization xmlns="urn:sbml-wrdef1:realization" version="3" tool="sbml-wrdef1 0.2.0" kind="deficiency-zero" upTo="translation" deficiency="0" weaklyReversible="true" rates="laws">
  <source model="" file=""/>
  <holds scope="always">
  </holds>
  <linkageClass number="1" deficiency="0" reactions="LC1_R1 LC1_R2 LC1_R3 LC1_R4"/>
  <translated reaction="LC1_R1" origin="turn" part="whole" factor="1"/>
  <translated reaction="LC1_R2" origin="bind" part="reverse" factor="1"/>
  <translated reaction="LC1_R3" origin="bind" part="forward" factor="1"/>
  <translated reaction="LC1_R4" origin="back" part="whole" factor="1"/>
</realization>
    </annotation>
    <listOfFunctionDefinitions>
      <functionDefinition id="mm"><math xmlns="http://www.w3.org/1998/Math/MathML"><lambda><bvar><ci>v</ci></bvar><bvar><ci>x</ci></bvar><bvar><ci>K</ci></bvar><apply><divide/><apply><times/><ci>v</ci><ci>x</ci></apply><apply><plus/><ci>K</ci><ci>x</ci></apply></apply></lambda></math></functionDefinition>
    </listOfFunctionDefinitions>
    <listOfCompartments>
      <compartment id="cell" spatialDimensions="3" size="2" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S" compartment="cell" initialConcentration="2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="E" compartment="cell" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="C" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="P" compartment="cell" initialConcentration="0.5" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k" value="3" constant="true"/>
      <parameter id="kr" value="0.4" constant="true"/>
      <parameter id="v" value="1.5" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="LC1_R1" name="Linkage class 1: C -&gt; E + P, from turn" reversible="false" fast="false">
        <notes><p xmlns="http://www.w3.org/1999/xhtml">Translated from turn of the source.</p></notes>
        <listOfReactants><speciesReference species="C" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="E" stoichiometry="1" constant="true"/><speciesReference species="P" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><ci>C</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC1_R2" name="Linkage class 1: C -&gt; E + S, from bind (reverse)" reversible="false" fast="false">
        <notes><p xmlns="http://www.w3.org/1999/xhtml">Translated from bind (reverse) of the source.</p></notes>
        <listOfReactants><speciesReference species="C" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="E" stoichiometry="1" constant="true"/><speciesReference species="S" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><ci>kr</ci><ci>C</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC1_R3" name="Linkage class 1: E + S -&gt; C, from bind (forward)" reversible="false" fast="false">
        <notes><p xmlns="http://www.w3.org/1999/xhtml">Translated from bind (forward) of the source.</p></notes>
        <listOfReactants><speciesReference species="E" stoichiometry="1" constant="true"/><speciesReference species="S" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="C" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><ci>k</ci><ci>E</ci><ci>S</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC1_R4" name="Linkage class 1: E + P -&gt; E + S, from back" reversible="false" fast="false">
        <notes><p xmlns="http://www.w3.org/1999/xhtml">Translated from back of the source.</p></notes>
        <listOfReactants><speciesReference species="E" stoichiometry="1" constant="true"/><speciesReference species="P" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="E" stoichiometry="1" constant="true"/><speciesReference species="S" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><apply><ci>mm</ci><ci>v</ci><ci>P</ci><cn>0.3</cn></apply></apply></math></kineticLaw>
      </reaction>
    </listOfReactions>
    <groups:listOfGroups>
      <groups:group groups:id="linkage_class_1" groups:name="Linkage class 1" groups:kind="partonomy"><groups:listOfMembers><groups:member groups:idRef="LC1_R1"/><groups:member groups:idRef="LC1_R2"/><groups:member groups:idRef="LC1_R3"/><groups:member groups:idRef="LC1_R4"/></groups:listOfMembers></groups:group>
    </groups:listOfGroups>
  </model>
</sbml>
