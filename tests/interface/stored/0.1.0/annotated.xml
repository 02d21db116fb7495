<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">
  <model id="edelstein" name="Edelstein network" substanceUnits="mole" timeUnits="second" volumeUnits="litre" extentUnits="mole"><notes><div xmlns="http://www.w3.org/1999/xhtml" class="sbml-wrdef1-annotation">
<p><b>Reaction network analysis by sbml-wrdef1</b></p>
<p>These equations have a weakly reversible realization of deficiency one, Type II.</p>
<p>As written: 5 complexes, 2 linkage classes, rank 2, deficiency 1, weakly reversible.</p>
<p>Deficiency zero: no. Deficiency one: yes, Type II. Weakly reversible: yes.</p>
<p>Realization: A -&gt; 2 A, 2 A -&gt; A, B -&gt; C, C -&gt; B, C -&gt; A + B, A + B -&gt; C.</p>
<p>This is the network as written. Valid for all positive parameter values.</p>
<p>Each positive compatibility class has at least one steady state (Boros). Whether there are several is not decided.</p>
<p>This describes the model as it was when it was annotated.</p>
</div></notes><annotation><findings xmlns="urn:sbml-wrdef1:annotation" version="1" tool="sbml-wrdef1 0.1.0" fingerprint="sha256:14f60a9373519e9bbf1d7cae9b2d6cdbc4819dcf19dbda85764cee03d5a29d61" undo="added-notes added-annotation">{"schema":1,"model":{"id":"edelstein","name":"Edelstein network"},"assumptions":[],"network":{"complexes":5,"linkage_classes":2,"rank":2,"deficiency":1,"weakly_reversible":true,"reactions":6,"classes":[[{"A":"1"},{"A":"2"}],[{"B":"1"},{"C":"1"},{"A":"1","B":"1"}]],"mass_action":true},"dynamics":{"status":"polynomial","variables":3,"monomials":5,"obstacles":[]},"deficiency_zero":{"exists":false,"type":null,"flag":0,"extra_complex":null,"linkage_classes":[],"reactions":[],"holds":null,"reason":{"kind":"kernel-shape","message":"The complex A lies in 2 minimal sets of terms that can cancel, such as {2 A, A} and {C, A, B}. With deficiency zero it lies in just one, its linkage class.","witness":{"supports":[[{"A":"2"},{"A":"1"}],[{"C":"1"},{"A":"1"},{"B":"1"}]]},"for_all_values":false}},"deficiency_one":{"exists":true,"type":"II","flag":3,"extra_complex":null,"linkage_classes":[[{"A":"1"},{"A":"2"}],[{"B":"1"},{"C":"1"},{"A":"1","B":"1"}]],"reactions":[{"reactant":{"A":"1"},"product":{"A":"2"},"rate":"17/2","formula":"k1","linkage_class":1},{"reactant":{"A":"2"},"product":{"A":"1"},"rate":"1","formula":"k2/cell","linkage_class":1},{"reactant":{"B":"1"},"product":{"C":"1"},"rate":"1/5","formula":"k6","linkage_class":2},{"reactant":{"C":"1"},"product":{"B":"1"},"rate":"1","formula":"k5","linkage_class":2},{"reactant":{"C":"1"},"product":{"A":"1","B":"1"},"rate":"1","formula":"k4","linkage_class":2},{"reactant":{"A":"1","B":"1"},"product":{"C":"1"},"rate":"1","formula":"k3/cell","linkage_class":2}],"holds":{"scope":"always","conditions":[]},"reason":null,"deficiency":1,"as_written":true},"weakly_reversible":{"exists":true,"type":"II","flag":3,"extra_complex":null,"linkage_classes":[[{"A":"1"},{"A":"2"}],[{"B":"1"},{"C":"1"},{"A":"1","B":"1"}]],"reactions":[{"reactant":{"A":"1"},"product":{"A":"2"},"rate":"17/2","formula":"k1","linkage_class":1},{"reactant":{"A":"2"},"product":{"A":"1"},"rate":"1","formula":"k2/cell","linkage_class":1},{"reactant":{"B":"1"},"product":{"C":"1"},"rate":"1/5","formula":"k6","linkage_class":2},{"reactant":{"C":"1"},"product":{"B":"1"},"rate":"1","formula":"k5","linkage_class":2},{"reactant":{"C":"1"},"product":{"A":"1","B":"1"},"rate":"1","formula":"k4","linkage_class":2},{"reactant":{"A":"1","B":"1"},"product":{"C":"1"},"rate":"1","formula":"k3/cell","linkage_class":2}],"holds":{"scope":"always","conditions":[]},"reason":null,"deficiency":1,"as_written":true},"steady_states":"Each positive compatibility class has at least one steady state (Boros). Whether there are several is not decided."}</findings></annotation>
    <listOfCompartments>
      <compartment id="cell" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="cell" initialConcentration="3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="B" compartment="cell" initialConcentration="10" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="C" compartment="cell" initialConcentration="20" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k1" value="8.5" constant="true"/>
      <parameter id="k2" value="1" constant="true"/>
      <parameter id="k3" value="1" constant="true"/>
      <parameter id="k4" value="1" constant="true"/>
      <parameter id="k5" value="1" constant="true"/>
      <parameter id="k6" value="0.2" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="autocatalysis" reversible="true" fast="false">
        <listOfReactants>
          <speciesReference species="A" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="A" stoichiometry="2" constant="true"/>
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
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="binding" reversible="true" fast="false">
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
              <times/>
              <ci> cell </ci>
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
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="release" reversible="true" fast="false">
        <listOfReactants>
          <speciesReference species="C" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="B" stoichiometry="1" constant="true"/>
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
                  <ci> k5 </ci>
                  <ci> C </ci>
                </apply>
                <apply>
                  <times/>
                  <ci> k6 </ci>
                  <ci> B </ci>
                </apply>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
