<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" xmlns:sbml="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1" xmlns:groups="http://www.sbml.org/sbml/level3/version1/groups/version1" groups:required="false">
  <model id="edelstein" name="Edelstein network" extentUnits="mole" substanceUnits="mole" timeUnits="second" volumeUnits="litre">
    <notes>
<body xmlns="http://www.w3.org/1999/xhtml"><div class="sbml-wrdef1-realization">
<p>This is a deficiency-one realization, Type II of Edelstein network (edelstein.xml), written by sbml-wrdef1 0.2.0: 5 complexes, 2 linkage classes, rank 2, deficiency 1, weakly reversible.</p>
<p>It has the differential equations of its source. Its reactions need not be the source's mechanism, and stochastic simulations may differ. The other notes, the authors and the publications in this file are those of the source.</p>
<p>For any total B + C that positive amounts can have, there is at least one positive steady state, by Boros's theorem on weakly reversible networks. Whether there are several is not decided. To look for several, run: sbml-wrdef1 steady-states MODEL</p>
<p>This is the network as written.</p>
<p>Valid for all positive parameter values.</p>
<p>Linkage class 1 (LC1_R1 to LC1_R2): A, 2 A.</p>
<p>Linkage class 2 (LC2_R1 to LC2_R4): B, C, A + B.</p>
<p>This model has a conservation law, and libRoadRunner (Tellurium) finds no steady state of such a model in a file that uses the SBML package groups. For steadyState(), write it with --no-groups (groups=False in Python). Reaction names and notes still give the linkage classes.</p></div></body>
    </notes>
    <annotation>
<realization xmlns="urn:sbml-wrdef1:realization" version="1" tool="sbml-wrdef1 0.2.0" kind="deficiency-one" type="II" deficiency="1" weaklyReversible="true" rates="formulas">
  <source model="edelstein" file="edelstein.xml"/>
  <holds scope="always">
  </holds>
  <linkageClass number="1" deficiency="0" reactions="LC1_R1 LC1_R2"/>
  <linkageClass number="2" deficiency="0" reactions="LC2_R1 LC2_R2 LC2_R3 LC2_R4"/>
</realization>
    </annotation>
    <listOfUnitDefinitions>
      <unitDefinition id="per_second"><listOfUnits><unit kind="second" exponent="-1" scale="0" multiplier="1"/></listOfUnits></unitDefinition>
      <unitDefinition id="litre_per_mole_per_second"><listOfUnits><unit kind="litre" exponent="1" scale="0" multiplier="1"/><unit kind="mole" exponent="-1" scale="0" multiplier="1"/><unit kind="second" exponent="-1" scale="0" multiplier="1"/></listOfUnits></unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment id="cell" spatialDimensions="3" size="1" units="litre" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="cell" initialConcentration="3" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="B" compartment="cell" initialConcentration="10" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="C" compartment="cell" initialConcentration="20" substanceUnits="mole" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k1" value="8.5" constant="true"/>
      <parameter id="k2" value="1" constant="true"/>
      <parameter id="k3" value="1" constant="true"/>
      <parameter id="k4" value="1" constant="true"/>
      <parameter id="k5" value="1" constant="true"/>
      <parameter id="k6" value="0.2" constant="true"/>
      <parameter id="k_LC1_R1" name="Rate constant of LC1_R1" sboTerm="SBO:0000035" value="8.5" units="per_second" constant="false"/>
      <parameter id="k_LC1_R2" name="Rate constant of LC1_R2" sboTerm="SBO:0000036" value="1" units="litre_per_mole_per_second" constant="false"/>
      <parameter id="k_LC2_R1" name="Rate constant of LC2_R1" sboTerm="SBO:0000035" value="0.2" units="per_second" constant="false"/>
      <parameter id="k_LC2_R2" name="Rate constant of LC2_R2" sboTerm="SBO:0000035" value="1" units="per_second" constant="false"/>
      <parameter id="k_LC2_R3" name="Rate constant of LC2_R3" sboTerm="SBO:0000035" value="1" units="per_second" constant="false"/>
      <parameter id="k_LC2_R4" name="Rate constant of LC2_R4" sboTerm="SBO:0000036" value="1" units="litre_per_mole_per_second" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="k_LC1_R1"><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>k1</ci></math></assignmentRule>
      <assignmentRule variable="k_LC1_R2"><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>k2</ci></math></assignmentRule>
      <assignmentRule variable="k_LC2_R1"><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>k6</ci></math></assignmentRule>
      <assignmentRule variable="k_LC2_R2"><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>k5</ci></math></assignmentRule>
      <assignmentRule variable="k_LC2_R3"><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>k4</ci></math></assignmentRule>
      <assignmentRule variable="k_LC2_R4"><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>k3</ci></math></assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="LC1_R1" name="Linkage class 1: A -&gt; 2 A" reversible="false" fast="false">
        <listOfReactants><speciesReference species="A" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="A" stoichiometry="2" constant="true"/></listOfProducts>
        <kineticLaw sboTerm="SBO:0000049"><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><ci>k_LC1_R1</ci><ci>A</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC1_R2" name="Linkage class 1: 2 A -&gt; A" reversible="false" fast="false">
        <listOfReactants><speciesReference species="A" stoichiometry="2" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="A" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw sboTerm="SBO:0000052"><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><ci>k_LC1_R2</ci><apply><power/><ci>A</ci><cn type="integer">2</cn></apply></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC2_R1" name="Linkage class 2: B -&gt; C" reversible="false" fast="false">
        <listOfReactants><speciesReference species="B" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="C" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw sboTerm="SBO:0000049"><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><ci>k_LC2_R1</ci><ci>B</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC2_R2" name="Linkage class 2: C -&gt; B" reversible="false" fast="false">
        <listOfReactants><speciesReference species="C" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="B" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw sboTerm="SBO:0000049"><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><ci>k_LC2_R2</ci><ci>C</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC2_R3" name="Linkage class 2: C -&gt; A + B" reversible="false" fast="false">
        <listOfReactants><speciesReference species="C" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="A" stoichiometry="1" constant="true"/><speciesReference species="B" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw sboTerm="SBO:0000049"><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><ci>k_LC2_R3</ci><ci>C</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC2_R4" name="Linkage class 2: A + B -&gt; C" reversible="false" fast="false">
        <listOfReactants><speciesReference species="A" stoichiometry="1" constant="true"/><speciesReference species="B" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="C" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw sboTerm="SBO:0000054"><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><ci>k_LC2_R4</ci><ci>A</ci><ci>B</ci></apply></math></kineticLaw>
      </reaction>
    </listOfReactions>
    <groups:listOfGroups>
      <groups:group groups:id="linkage_class_1" groups:name="Linkage class 1" groups:kind="partonomy"><groups:listOfMembers><groups:member groups:idRef="LC1_R1"/><groups:member groups:idRef="LC1_R2"/></groups:listOfMembers></groups:group>
      <groups:group groups:id="linkage_class_2" groups:name="Linkage class 2" groups:kind="partonomy"><groups:listOfMembers><groups:member groups:idRef="LC2_R1"/><groups:member groups:idRef="LC2_R2"/><groups:member groups:idRef="LC2_R3"/><groups:member groups:idRef="LC2_R4"/></groups:listOfMembers></groups:group>
    </groups:listOfGroups>
  </model>
</sbml>
