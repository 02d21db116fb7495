<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">
  <model id="two_ways" name="Two choices of linkage classes" substanceUnits="mole" timeUnits="second" volumeUnits="litre" extentUnits="mole">
    <listOfCompartments>
      <compartment id="cell" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="X" compartment="cell" initialConcentration="0.1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k0" value="1" constant="true"/>
      <parameter id="k1" value="1" constant="true"/>
      <parameter id="k2" value="1" constant="true"/>
      <parameter id="k3" value="1" constant="true"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="X">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <minus/>
            <apply>
              <minus/>
              <apply>
                <plus/>
                <ci> k0 </ci>
                <apply>
                  <times/>
                  <ci> k1 </ci>
                  <ci> X </ci>
                </apply>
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
            <apply>
              <times/>
              <ci> k3 </ci>
              <apply>
                <power/>
                <ci> X </ci>
                <cn type="integer"> 3 </cn>
              </apply>
            </apply>
          </apply>
        </math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
