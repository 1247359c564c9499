#include "tests/harness/io/support.hpp"

namespace mhdbench::test {
namespace {

using testing::ElementsAre;

TEST(Tecplot, EveryFormGivesTheSameCells) {
  const std::string names = "VARIABLES = \"x\", \"rho\", \"p\"\n";
  const std::string verbose =
      "TITLE = \"a \\\"run\\\"\"\nFILETYPE=FULL\nvariables = \"x [m]\"\n\"Density\"\n\"p\"\n"
      "DATASETAUXDATA Common.Gamma=\"1.4\"\nzone t=\"a, b = 1\"\n STRANDID=1\n I=2, "
      "ZONETYPE=Ordered\n DATAPACKING=POINT\n DT=(DOUBLE DOUBLE DOUBLE )\n"
      "# a comment\n0.25, 1\n3 0.75\n2 3\n";
  for (const std::string& text : std::vector<std::string>{
           "VARIABLES=X,RHO,P\nZONE I= 2 J= 1 K= 1 F=POINT\n0.25 1 3\n0.75 2 3\n", verbose,
           names + "ZONE\n0.25 1 3\n0.75 2 3\n",
           "VARIABLES = \"x\"\n\"rho\" \"p\"\n0.25 1 3\n0.75 2 3\n",
           names + "ZONE I=2, F=BLOCK\n0.25 0.75\n1 2\n2*3\n",
           names +
               "ZONE I=2\n0.25 0.75 1 2 3 3\nTEXT X=1, Y=2, T=\"zone\"\nGEOMETRY T=LINE\n1\n2\n",
           names + "ZONE I=1\n0.25 1 3\nZONE I=1, VARSHARELIST=([3]=1)\n0.75 2\n",
           names + "ZONE I=1\n0.25 1 3\nZONE I=1, D=(3)\n0.75 2\n",
           names + "ZONE I=3, DATAPACKING=BLOCK, VARLOCATION=([ 2- 3]=CELLCENTERED)\n"
                   "0 0.5 1 1 2 3 3\n",
           names + "ZONE I=3, J=2, VARLOCATION=(NODAL, CELLCENTERED, CELLCENTERED)\n"
                   "0 0.5 1 0 0.5 1 1 2 3 3\n",
           names + "ZONE N=2, E=1, F=FEPOINT, ET=LINESEG\n0.25 1 3\n0.75 2 3\n1 2\n",
           names + "ZONE NODES=3, ELEMENTS=2, ZONETYPE=FELINESEG, DATAPACKING=BLOCK,\n"
                   "VARLOCATION=([2,3]=CELLCENTERED)\n1 0 0.5\n1 2\n3 3\n2 3\n3 1\n",
           "VARIABLES = x q rho p\nZONE I=2, PASSIVEVARLIST=[2]\n0.25 1 3\n0.75 2 3\n"}) {
    const FieldTable table = parse_table(text, "a.dat");
    EXPECT_THAT(values_of(table, "x"), ElementsAre(0.25, 0.75)) << text;
    EXPECT_THAT(values_of(table, "rho"), ElementsAre(1, 2)) << text;
    EXPECT_THAT(values_of(table, "p"), ElementsAre(3, 3)) << text;
  }
}

TEST(Tecplot, TheTimeIsEachZonesSolutionTime) {
  const std::string first =
      "TITLE=\"t = 9\"\nVARIABLES = x rho\nZONE T=\"1\", I=2, SOLUTIONTIME=2.0E-01\n0 1\n1 1\n";
  EXPECT_EQ(parse_table(first, "a").facts.time, 0.2);
  EXPECT_THAT(parse_table(first + "ZONE I=2, SOLUTIONTIME=0.4, D=(1)\n2\n2\n", "a").times,
              ElementsAre(0.2, 0.2, 0.4, 0.4));
}

TEST(Tecplot, ADamagedZoneIsRefusedWithItsLine) {
  for (const auto& entry : std::map<std::string, std::string>{
           {"I=3\n0 1\n1 1\n", "line 5: the zone has fewer values"},
           {"I=1\n0 1\n1 1\n", "line 3: the zone has more values"},
           {"I=2\n0 1\n1 ****\n", "line 4: '****' is not a number"},
           {"I=999999999, F=BLOCK\n1999999998*0\n", "a count exceeds"},
           {"I=2, VARSHARELIST=([1]=1)\n1 1\n", "no other to share with"},
           {"N=2, E=1, ET=LINESEG\n0 1\n1 1\n1 3\n", "names node 3"},
           {"N=3, E=1, ZONETYPE=FEPOLYGON\n", "write an ordered zone"}}) {
    EXPECT_THAT([&] { return parse_table("VARIABLES = x rho\nZONE " + entry.first, "a"); },
                is_refused_with(entry.second));
  }
}

TEST(Tecplot, AColumnNamedZoneMakesNoTecplotFile) {
  EXPECT_THAT(values_of(parse_table("zone x rho\n1 0.25 3\n2 0.75 4\n", "a"), "rho"),
              ElementsAre(3, 4));
}

}  // namespace
}  // namespace mhdbench::test
