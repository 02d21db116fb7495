<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">
  <model id="extra_complex" name="An extra complex" substanceUnits="mole" timeUnits="second" volumeUnits="litre" extentUnits="mole">
    <listOfCompartments>
      <compartment id="cell" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="X" compartment="cell" initialConcentration="0.5" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="Y" compartment="cell" initialConcentration="0.2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k1" value="1" constant="true"/>
      <parameter id="k2" value="1" constant="true"/>
      <parameter id="k3" value="1" constant="true"/>
      <parameter id="k4" value="1" constant="true"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="X">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <minus/>
            <apply>
              <times/>
              <ci> k1 </ci>
              <ci> X </ci>
            </apply>
            <apply>
              <times/>
              <ci> k2 </ci>
              <apply>
                <power/>
                <ci> X </ci>
                <cn type="integer"> 2 </cn>
              </apply>
            </apply>
          </apply>
        </math>
      </rateRule>
      <rateRule variable="Y">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <minus/>
            <apply>
              <times/>
              <ci> k3 </ci>
              <apply>
                <power/>
                <ci> X </ci>
                <cn type="integer"> 3 </cn>
              </apply>
            </apply>
            <apply>
              <times/>
              <ci> k4 </ci>
              <apply>
                <power/>
                <ci> X </ci>
                <cn type="integer"> 3 </cn>
              </apply>
              <apply>
                <power/>
                <ci> Y </ci>
                <cn type="integer"> 2 </cn>
              </apply>
            </apply>
          </apply>
        </math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
