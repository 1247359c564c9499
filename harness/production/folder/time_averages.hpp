#pragma once

#include "harness/production/folder/number_table.hpp"
#include "harness/production/folder/run_folder.hpp"

namespace mhdbench {

struct Averaging {
  double from = 0;                             ///< What is earlier is left out.
  double turnover_time = 0;                    ///< Zero if the run is not driven.
  std::array<double, 2> slope_band = {5, 10};  ///< The wavenumbers that slopes are fitted over.
  /// Shells past the grid's Nyquist wavenumber lack modes, and give no slope.
  double nyquist = std::numeric_limits<double>::infinity();
};

struct TimeAverages {
  NumberTable spectra, pdfs;  ///< Without rows if no sample is late enough.
  /// By name, such as "sigma_s"; those that the run cannot give are left out.
  std::map<std::string, double> figures;
};

/// Averages the history, spectra and PDFs that a folder holds. Throws InputError for a bad file.
[[nodiscard]] TimeAverages average_run(const RunFolder& folder, const Averaging& averaging);

}  // namespace mhdbench
