<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" xmlns:sbml="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1" xmlns:groups="http://www.sbml.org/sbml/level3/version1/groups/version1" groups:required="false">
  <model id="realization" metaid="__main">
    <notes>
<body xmlns="http://www.w3.org/1999/xhtml"><div class="sbml-wrdef1-realization">
<p>This is a deficiency-zero realization of model up to scaling and time, written by sbml-wrdef1 0.1.0: 6 complexes, 3 linkage classes, rank 3, deficiency 0, weakly reversible.</p>
<p>It has the differential equations of its source. Its reactions need not be the source's mechanism, and stochastic simulations may differ. The other notes, the authors and the publications in this file are those of the source.</p>
<p>Each positive compatibility class has exactly one steady state, complex balanced and locally stable (Deficiency Zero Theorem). A class is all positive amounts with the same totals C + D, M.</p>
<p>Each variable changes at the mass-action rate of these reactions, times its factor and divided by D.</p>
<p>The factors are 13/14 for B (= 0.5*q/k), 2 for C, and 1 for the others. They act like a change of units.</p>
<p>D = 1 + A, in amounts. It is positive, so it changes only the speed: paths, steady states and their stability stay.</p>
<p>Valid for all positive parameter values.</p>
<p>In this file each reaction's name gives its complexes, and its stoichiometries are already multiplied by the factors: C by 2.</p>
<p>In this file a species whose factor is a formula is a boundary species, and a rate rule changes it by that factor times what the reactions would: B.</p>
<p>A steady-state solver does not see a conservation law that includes such a species. Run a time course first.</p>
<p>In this file every law is divided by D, the parameter denominator.</p>
<p>Linkage class 1 (LC1_R1 to LC1_R2): A, 2 B.</p>
<p>Linkage class 2 (LC2_R1 to LC2_R2): C, 2 D.</p>
<p>Linkage class 3 (LC3_R1 to LC3_R2): 2 A, 3 A.</p>
<p class="sbml-wrdef1-idle">These variables are in no reaction, and keep their initial values: <code>M</code>.</p><p>This model has a conservation law, and libRoadRunner (Tellurium) finds no steady state of such a model in a file that uses the SBML package groups. For steadyState(), write it with --no-groups (groups=False in Python). Reaction names and notes still give the linkage classes.</p></div></body>
    </notes>
    <annotation>
<realization xmlns="urn:sbml-wrdef1:realization" version="2" tool="sbml-wrdef1 0.1.0" kind="deficiency-zero" upTo="scaling time" deficiency="0" weaklyReversible="true" rates="formulas">
  <source model="" file=""/>
  <holds scope="always">
  </holds>
  <linkageClass number="1" deficiency="0" reactions="LC1_R1 LC1_R2"/>
  <linkageClass number="2" deficiency="0" reactions="LC2_R1 LC2_R2"/>
  <linkageClass number="3" deficiency="0" reactions="LC3_R1 LC3_R2"/>
  <scaling variable="C" factor="2"/>
  <scaling variable="B" parameter="scaling_B"/>
  <denominator parameter="denominator"/>
  <idle variables="M"/>
</realization>
    </annotation>
    <listOfCompartments>
      <compartment id="unit_compartment" name="Holds the variables that were no species; keep its size at 1" spatialDimensions="3" size="1" units="dimensionless" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="unit_compartment" initialAmount="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="B" compartment="unit_compartment" initialAmount="2" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="false"/>
      <species id="C" compartment="unit_compartment" initialAmount="3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="D" compartment="unit_compartment" initialAmount="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="M" compartment="unit_compartment" initialAmount="4" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k" value="0.7" constant="true"/>
      <parameter id="q" value="1.3" constant="true"/>
      <parameter id="k_LC1_R1" name="Rate constant of LC1_R1" sboTerm="SBO:0000035" value="0.7" constant="false"/>
      <parameter id="k_LC1_R2" name="Rate constant of LC1_R2" sboTerm="SBO:0000036" value="0.7" constant="false"/>
      <parameter id="k_LC2_R1" name="Rate constant of LC2_R1" sboTerm="SBO:0000035" value="0.5" constant="false"/>
      <parameter id="k_LC2_R2" name="Rate constant of LC2_R2" sboTerm="SBO:0000036" value="0.5" constant="false"/>
      <parameter id="k_LC3_R1" name="Rate constant of LC3_R1" sboTerm="SBO:0000036" value="1" constant="false"/>
      <parameter id="k_LC3_R2" name="Rate constant of LC3_R2" sboTerm="SBO:0000037" value="1" constant="false"/>
      <parameter id="scaling_B" name="Scaling factor of B" value="0.928571428571429" constant="false"/>
      <parameter id="denominator" name="Common denominator of the rates" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="k_LC1_R1"><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>k</ci></math></assignmentRule>
      <assignmentRule variable="k_LC1_R2"><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>k</ci></math></assignmentRule>
      <assignmentRule variable="k_LC2_R1"><math xmlns="http://www.w3.org/1998/Math/MathML"><cn>0.5</cn></math></assignmentRule>
      <assignmentRule variable="k_LC2_R2"><math xmlns="http://www.w3.org/1998/Math/MathML"><cn>0.5</cn></math></assignmentRule>
      <assignmentRule variable="k_LC3_R1"><math xmlns="http://www.w3.org/1998/Math/MathML"><cn type="integer">1</cn></math></assignmentRule>
      <assignmentRule variable="k_LC3_R2"><math xmlns="http://www.w3.org/1998/Math/MathML"><cn type="integer">1</cn></math></assignmentRule>
      <assignmentRule variable="scaling_B"><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><cn>0.5</cn><ci>q</ci></apply><ci>k</ci></apply></math></assignmentRule>
      <assignmentRule variable="denominator"><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><cn type="integer">1</cn><apply><times/><ci>A</ci><ci>unit_compartment</ci></apply></apply></math></assignmentRule>
      <rateRule variable="B"><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><ci>scaling_B</ci><apply><minus/><apply><times/><cn type="integer">2</cn><ci>LC1_R1</ci></apply><apply><times/><cn type="integer">2</cn><ci>LC1_R2</ci></apply></apply></apply><ci>unit_compartment</ci></apply></math></rateRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="LC1_R1" name="Linkage class 1: A -&gt; 2 B" reversible="false" fast="false">
        <listOfReactants><speciesReference species="A" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="B" stoichiometry="2" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><ci>unit_compartment</ci><ci>k_LC1_R1</ci><ci>A</ci></apply><ci>denominator</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC1_R2" name="Linkage class 1: 2 B -&gt; A" reversible="false" fast="false">
        <listOfReactants><speciesReference species="B" stoichiometry="2" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="A" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><ci>unit_compartment</ci><ci>k_LC1_R2</ci><apply><power/><ci>B</ci><cn type="integer">2</cn></apply></apply><ci>denominator</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC2_R1" name="Linkage class 2: C -&gt; 2 D" reversible="false" fast="false">
        <listOfReactants><speciesReference species="C" stoichiometry="2" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="D" stoichiometry="2" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><ci>unit_compartment</ci><ci>k_LC2_R1</ci><ci>C</ci></apply><ci>denominator</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC2_R2" name="Linkage class 2: 2 D -&gt; C" reversible="false" fast="false">
        <listOfReactants><speciesReference species="D" stoichiometry="2" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="C" stoichiometry="2" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><ci>unit_compartment</ci><ci>k_LC2_R2</ci><apply><power/><ci>D</ci><cn type="integer">2</cn></apply></apply><ci>denominator</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC3_R1" name="Linkage class 3: 2 A -&gt; 3 A" reversible="false" fast="false">
        <listOfReactants><speciesReference species="A" stoichiometry="2" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="A" stoichiometry="3" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><ci>unit_compartment</ci><ci>k_LC3_R1</ci><apply><power/><ci>A</ci><cn type="integer">2</cn></apply></apply><ci>denominator</ci></apply></math></kineticLaw>
      </reaction>
      <reaction id="LC3_R2" name="Linkage class 3: 3 A -&gt; 2 A" reversible="false" fast="false">
        <listOfReactants><speciesReference species="A" stoichiometry="3" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="A" stoichiometry="2" constant="true"/></listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><ci>unit_compartment</ci><ci>k_LC3_R2</ci><apply><power/><ci>A</ci><cn type="integer">3</cn></apply></apply><ci>denominator</ci></apply></math></kineticLaw>
      </reaction>
    </listOfReactions>
    <groups:listOfGroups>
      <groups:group groups:id="linkage_class_1" groups:name="Linkage class 1" groups:kind="partonomy"><groups:listOfMembers><groups:member groups:idRef="LC1_R1"/><groups:member groups:idRef="LC1_R2"/></groups:listOfMembers></groups:group>
      <groups:group groups:id="linkage_class_2" groups:name="Linkage class 2" groups:kind="partonomy"><groups:listOfMembers><groups:member groups:idRef="LC2_R1"/><groups:member groups:idRef="LC2_R2"/></groups:listOfMembers></groups:group>
      <groups:group groups:id="linkage_class_3" groups:name="Linkage class 3" groups:kind="partonomy"><groups:listOfMembers><groups:member groups:idRef="LC3_R1"/><groups:member groups:idRef="LC3_R2"/></groups:listOfMembers></groups:group>
    </groups:listOfGroups>
  </model>
</sbml>
