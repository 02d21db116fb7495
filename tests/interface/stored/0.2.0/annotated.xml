<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">
  <model id="edelstein" name="Edelstein network" substanceUnits="mole" timeUnits="second" volumeUnits="litre" extentUnits="mole"><notes><div xmlns="http://www.w3.org/1999/xhtml" class="sbml-wrdef1-annotation">
<p><b>Reaction network analysis by sbml-wrdef1</b></p>
<p>At its current values the model has exactly three positive steady states: two stable and one unstable.</p>
<p>It is a switch: it has two stable steady states.</p>
<p>These equations have a weakly reversible realization of deficiency one, Type II.</p>
<p>Conserved totals, in amounts: B + C = 30.</p>
<p>As written: 5 complexes, 2 linkage classes, rank 2, deficiency 1, weakly reversible.</p>
<p>Deficiency zero: no. Deficiency one: yes, Type II. Weakly reversible: yes.</p>
<p>Realization: A -&gt; 2 A, 2 A -&gt; A, B -&gt; C, C -&gt; B, C -&gt; A + B, A + B -&gt; C.</p>
<p>This is the network as written. Valid for all positive parameter values.</p>
<p>This describes the model as it was when it was annotated.</p>
</div></notes><annotation><findings xmlns="urn:sbml-wrdef1:annotation" version="1" tool="sbml-wrdef1 0.2.0" fingerprint="sha256:14f60a9373519e9bbf1d7cae9b2d6cdbc4819dcf19dbda85764cee03d5a29d61" undo="added-notes added-annotation">{"schema":1,"model":{"id":"edelstein","name":"Edelstein network"},"assumptions":[],"steady_states":"At its current values the model has exactly three positive steady states: two stable and one unstable. It is a switch: it has two stable steady states.","theorem":{"name":"boros","at_least":1,"at_most":null,"locally_stable":null,"conservation_laws":[{"B":"1","C":"1"}],"empty_pool":null,"negative_start":[]},"steady_state_analysis":{"schema":1,"model":{"id":"edelstein","name":"Edelstein network"},"assumptions":[],"obstacles":[],"variables":["A","B","C"],"left_out":[],"fixed":[],"conservation_laws":[{"weights":{"B":"1","C":"1"},"total":"30","rounded":false}],"count":{"at_least":3,"at_most":3,"proof":"elimination"},"states":[{"amounts":{"A":1.0,"B":18.75,"C":11.25},"concentrations":{"A":1.0,"B":18.75,"C":11.25},"positive":true,"stable":true,"reached":false},{"amounts":{"A":1.6388125791921657,"B":15.629833122154224,"C":14.370166877845776},"concentrations":{"A":1.6388125791921657,"B":15.629833122154224,"C":14.370166877845776},"positive":true,"stable":false,"reached":false},{"amounts":{"A":3.6611874208078343,"B":10.236833544512441,"C":19.763166455487557},"concentrations":{"A":3.6611874208078343,"B":10.236833544512441,"C":19.763166455487557},"positive":true,"stable":true,"reached":true}],"beyond_poles":[],"unproved":[],"falling_sum":null,"region":[],"capacity":{"answer":"several","conditions":[],"witness":{"values":{},"states":[{"amounts":{"A":1.0,"B":18.75,"C":11.25},"concentrations":{"A":1.0,"B":18.75,"C":11.25},"positive":true,"stable":true,"reached":false},{"amounts":{"A":1.6388125791921657,"B":15.629833122154224,"C":14.370166877845776},"concentrations":{"A":1.6388125791921657,"B":15.629833122154224,"C":14.370166877845776},"positive":true,"stable":false,"reached":false},{"amounts":{"A":3.6611874208078343,"B":10.236833544512441,"C":19.763166455487557},"concentrations":{"A":3.6611874208078343,"B":10.236833544512441,"C":19.763166455487557},"positive":true,"stable":true,"reached":true}]},"proof":null},"robust":[],"out_of_time":false},"network":{"complexes":5,"linkage_classes":2,"rank":2,"deficiency":1,"weakly_reversible":true,"reactions":6,"classes":[[{"A":"1"},{"A":"2"}],[{"B":"1"},{"C":"1"},{"A":"1","B":"1"}]],"mass_action":true,"reversed_by_flag":[]},"dynamics":{"status":"polynomial","variables":3,"monomials":5,"obstacles":[]},"deficiency_zero":{"exists":false,"type":null,"flag":0,"extra_complex":null,"linkage_classes":[],"reactions":[],"holds":null,"reason":{"kind":"kernel-shape","message":"Too many different groups of terms can cancel the term in A for deficiency zero, such as {A^2} and {C, B}.","witness":{"supports":[[{"A":"2"},{"A":"1"}],[{"C":"1"},{"A":"1"},{"B":"1"}]]},"for_all_values":false}},"deficiency_one":{"exists":true,"type":"II","flag":3,"extra_complex":null,"linkage_classes":[[{"A":"1"},{"A":"2"}],[{"B":"1"},{"C":"1"},{"A":"1","B":"1"}]],"reactions":[{"reactant":{"A":"1"},"product":{"A":"2"},"rate":"17/2","formula":"k1","linkage_class":1},{"reactant":{"A":"2"},"product":{"A":"1"},"rate":"1","formula":"k2/cell","linkage_class":1},{"reactant":{"B":"1"},"product":{"C":"1"},"rate":"1/5","formula":"k6","linkage_class":2},{"reactant":{"C":"1"},"product":{"B":"1"},"rate":"1","formula":"k5","linkage_class":2},{"reactant":{"C":"1"},"product":{"A":"1","B":"1"},"rate":"1","formula":"k4","linkage_class":2},{"reactant":{"A":"1","B":"1"},"product":{"C":"1"},"rate":"1","formula":"k3/cell","linkage_class":2}],"holds":{"scope":"always","conditions":[]},"reason":null,"deficiency":1,"as_written":true},"weakly_reversible":{"exists":true,"type":"II","flag":3,"extra_complex":null,"linkage_classes":[[{"A":"1"},{"A":"2"}],[{"B":"1"},{"C":"1"},{"A":"1","B":"1"}]],"reactions":[{"reactant":{"A":"1"},"product":{"A":"2"},"rate":"17/2","formula":"k1","linkage_class":1},{"reactant":{"A":"2"},"product":{"A":"1"},"rate":"1","formula":"k2/cell","linkage_class":1},{"reactant":{"B":"1"},"product":{"C":"1"},"rate":"1/5","formula":"k6","linkage_class":2},{"reactant":{"C":"1"},"product":{"B":"1"},"rate":"1","formula":"k5","linkage_class":2},{"reactant":{"C":"1"},"product":{"A":"1","B":"1"},"rate":"1","formula":"k4","linkage_class":2},{"reactant":{"A":"1","B":"1"},"product":{"C":"1"},"rate":"1","formula":"k3/cell","linkage_class":2}],"holds":{"scope":"always","conditions":[]},"reason":null,"deficiency":1,"as_written":true},"up_to":null,"scope":{"rates_assumed":false,"lost_modifiers":{},"fixed":[],"dropped":[],"ignored_events":[],"time_frozen":false,"made_up":[]}}</findings></annotation>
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
