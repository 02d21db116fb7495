<?xml version="1.0" encoding="UTF-8"?>
<!-- Created by libAntimony version v3.3.0 with libSBML version 5.21.2. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model metaid="__main" id="__main"><notes><div xmlns="http://www.w3.org/1999/xhtml" class="sbml-wrdef1-witness">
<p>Several steady states, by sbml-wrdef1 0.1.0 (witness format 1).</p>
<p>At the values of this file the model has at least 3 positive steady states with the totals of its initial values. That is proved. Other notes in this file describe the source, at its own values.</p>
<p>Changed: k3 from 1 to 7.</p>
<p>State 1 (stable): [A] = 0.0887196, [B] = 3.5448, [C] = 1.4552.</p>
<p>State 2 (unstable): [A] = 0.204005, [B] = 2.75631, [C] = 2.24369.</p>
<p>State 3 (stable): [A] = 7.89299, [B] = 0.174062, [C] = 4.82594.</p>
<p>Square brackets mark concentrations. Other species are given as amounts.</p>
</div></notes>
    <listOfCompartments>
      <compartment sboTerm="SBO:0000410" id="default_compartment" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="default_compartment" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="B" compartment="default_compartment" initialConcentration="5" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="C" compartment="default_compartment" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k1" value="8.5" constant="true"/>
      <parameter id="k2" value="1" constant="true"/>
      <parameter id="k3" value="7" constant="true"/>
      <parameter id="k4" value="1" constant="true"/>
      <parameter id="k5" value="1" constant="true"/>
      <parameter id="k6" value="0.2" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="r1" reversible="true">
        <listOfReactants>
          <speciesReference species="A" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="A" stoichiometry="2" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <minus/>
              <apply>
                <times/>
                <ci> k1 </ci>
                <ci> A </ci>
              </apply>
              <apply>
                <times/>
                <ci> k2 </ci>
                <apply>
                  <power/>
                  <ci> A </ci>
                  <cn type="integer"> 2 </cn>
                </apply>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="r2" reversible="true">
        <listOfReactants>
          <speciesReference species="A" stoichiometry="1" constant="true"/>
          <speciesReference species="B" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <minus/>
              <apply>
                <times/>
                <ci> k3 </ci>
                <ci> A </ci>
                <ci> B </ci>
              </apply>
              <apply>
                <times/>
                <ci> k4 </ci>
                <ci> C </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="r3" reversible="true">
        <listOfReactants>
          <speciesReference species="C" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="B" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <minus/>
              <apply>
                <times/>
                <ci> k5 </ci>
                <ci> C </ci>
              </apply>
              <apply>
                <times/>
                <ci> k6 </ci>
                <ci> B </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
