! Koren's limiter as a plug-in (Koren 1993, Notes on Numerical Fluid Mechanics 45, 117).
! It is of third order on monotone data, but clips extrema, and so declares the second.
module koren_plugin
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  implicit none

contains

  integer(c_int) function mhdbench_plugin_version() bind(c)
    mhdbench_plugin_version = 2
  end function

  integer(c_int) function mhdbench_reconstruction_radius() bind(c)
    mhdbench_reconstruction_radius = 1
  end function

  integer(c_int) function mhdbench_reconstruction_order() bind(c)
    mhdbench_reconstruction_order = 2
  end function

  ! Threads share this routine: it must keep nothing between calls.
  pure subroutine mhdbench_reconstruct(cells, lower, upper) bind(c)
    real(c_double), intent(in) :: cells(-1:1)
    real(c_double), intent(out) :: lower, upper

    lower = cells(0) + rise(cells(0) - cells(1), cells(-1) - cells(0))
    upper = cells(0) + rise(cells(0) - cells(-1), cells(1) - cells(0))
  end subroutine

  ! From the cell to a face, given the step behind the cell and the step across that face.
  pure real(c_double) function rise(behind, ahead)
    real(c_double), intent(in) :: behind, ahead

    rise = 0
    if ((behind > 0) .eqv. (ahead > 0)) then
      rise = sign(min(abs(behind), abs(behind + 2 * ahead) / 6, abs(ahead)), behind)
    end if
  end function

end module
