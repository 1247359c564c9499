#include "solvers/engine/scheme.hpp"

namespace mhdbench {

// Each is defined in its method's own file.
MethodInfo godunov_method();
MethodInfo plm_method();
MethodInfo ppm_method();
MethodInfo ppml_method();
MethodInfo muscl_method();
MethodInfo remap_method();
MethodInfo weno3_method();
MethodInfo weno5_method();

const std::vector<MethodInfo>& methods() {
  static const std::vector<MethodInfo> table = {
      godunov_method(),  //
      plm_method(),      //
      ppm_method(),      //
      ppml_method(),     //
      muscl_method(),    //
      remap_method(),    //
      weno3_method(),    //
      weno5_method(),    //
  };
  return table;
}

}  // namespace mhdbench
