<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">
  <model id="symmetry_breaking" name="Symmetry breaking" substanceUnits="mole" timeUnits="second" volumeUnits="litre" extentUnits="mole">
    <listOfCompartments>
      <compartment id="cell" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="L" compartment="cell" initialConcentration="1.1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="R" compartment="cell" initialConcentration="0.9" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="P" compartment="cell" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="Q" compartment="cell" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k1" value="1" constant="true"/>
      <parameter id="k2" value="1" constant="true"/>
      <parameter id="k3" value="1" constant="true"/>
      <parameter id="k4" value="1" constant="true"/>
      <parameter id="k5" value="1" constant="true"/>
      <parameter id="k6" value="1" constant="true"/>
      <parameter id="k7" value="1" constant="true"/>
      <parameter id="k8" value="1" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="right" reversible="true" fast="false">
        <listOfReactants>
          <speciesReference species="L" stoichiometry="1" constant="true"/>
          <speciesReference species="R" stoichiometry="2" constant="true"/>
          <speciesReference species="P" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R" stoichiometry="3" constant="true"/>
          <speciesReference species="Q" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> cell </ci>
              <apply>
                <minus/>
                <apply>
                  <times/>
                  <ci> k1 </ci>
                  <ci> L </ci>
                  <apply>
                    <power/>
                    <ci> R </ci>
                    <cn type="integer"> 2 </cn>
                  </apply>
                  <ci> P </ci>
                </apply>
                <apply>
                  <times/>
                  <ci> k2 </ci>
                  <apply>
                    <power/>
                    <ci> R </ci>
                    <cn type="integer"> 3 </cn>
                  </apply>
                  <ci> Q </ci>
                </apply>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="left" reversible="true" fast="false">
        <listOfReactants>
          <speciesReference species="R" stoichiometry="1" constant="true"/>
          <speciesReference species="L" stoichiometry="2" constant="true"/>
          <speciesReference species="P" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="L" stoichiometry="3" constant="true"/>
          <speciesReference species="Q" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> cell </ci>
              <apply>
                <minus/>
                <apply>
                  <times/>
                  <ci> k3 </ci>
                  <ci> R </ci>
                  <apply>
                    <power/>
                    <ci> L </ci>
                    <cn type="integer"> 2 </cn>
                  </apply>
                  <ci> P </ci>
                </apply>
                <apply>
                  <times/>
                  <ci> k4 </ci>
                  <apply>
                    <power/>
                    <ci> L </ci>
                    <cn type="integer"> 3 </cn>
                  </apply>
                  <ci> Q </ci>
                </apply>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="feed" reversible="true" fast="false">
        <listOfProducts>
          <speciesReference species="P" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> cell </ci>
              <apply>
                <minus/>
                <ci> k5 </ci>
                <apply>
                  <times/>
                  <ci> k6 </ci>
                  <ci> P </ci>
                </apply>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="drain" reversible="true" fast="false">
        <listOfReactants>
          <speciesReference species="Q" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> cell </ci>
              <apply>
                <minus/>
                <apply>
                  <times/>
                  <ci> k7 </ci>
                  <ci> Q </ci>
                </apply>
                <ci> k8 </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
