!> A solution's report and files.
module cusp_solutions
    use cusp_geometries
    implicit none

    integer, parameter :: CUSP_REASON_CONVERGED = 0, CUSP_REASON_TIME_LIMIT = 1, CUSP_REASON_STALLED = 2
    integer, parameter :: CUSP_REASON_GEOMETRY_LIMIT = 3, CUSP_REASON_TRAINING_ENDED = 4, CUSP_REASON_CANCELLED = 5

    !> A quiet NaN. Components added since release 1.0 have defaults, so that older constructors still compile.
    real(dp), parameter :: unknown = transfer(int(z'7FF8000000000000', long), 1.0_dp)

    type :: cusp_solution
        type(c_ptr) :: handle = c_null_ptr
    end type

    !> cusp.h describes the members.
    type :: cusp_report
        logical :: converged
        integer :: reason, steps, parameters, rows, local_rows, threads, dimension
        real(dp) :: estimated_error, geometry_error, true_error, seconds, energy, loss
        character(:), allocatable :: message, notes, backend, device, json
        type(cusp_name), allocatable :: regions(:)
        real(dp) :: energy_error = unknown, resolved_size = unknown
        character(:), allocatable :: text
    end type

    type :: cusp_region_report
        real(dp) :: measure, mean, minimum, maximum, energy
        real(dp), allocatable :: minimum_at(:), maximum_at(:)
        real(dp) :: measure_error = unknown, mean_error = unknown, minimum_error = unknown, maximum_error = unknown
        real(dp) :: energy_error = unknown
    end type

    type :: cusp_interface_report
        real(dp) :: flux, plus_flux, flux_error, measure, measure_error
    end type

contains

    integer function cusp_solution_report(solution, report) result(status)
        type(cusp_solution), intent(in) :: solution
        type(cusp_report), intent(out) :: report
        type(c_report) :: c
        c%size = c_sizeof(c)
        status = c_solution_report(solution%handle, c)
        if (status /= CUSP_OK) return
        report = cusp_report(c%reason == CUSP_REASON_CONVERGED, int(c%reason), int(c%steps), int(c%parameters), &
                             int(c%rows), int(c%local_rows), int(c%threads), int(c%dimension), &
                             c%estimated_error, c%geometry_error, c%true_error, c%seconds, c%energy, c%loss, &
                             energy_error=c%energy_error, resolved_size=c%resolved_size)
        report%message = from_c(c%message)
        report%notes = from_c(c%notes)
        report%backend = from_c(c%backend)
        report%device = from_c(c%device)
        report%json = from_c(c%json)
        report%text = from_c(c%text)
        call copy_names(c%regions, c%region_count, report%regions)
    end function

    integer function cusp_solution_region(solution, name, report) result(status)
        type(cusp_solution), intent(in) :: solution
        character(*), intent(in) :: name
        type(cusp_region_report), intent(out) :: report
        type(c_region_report) :: c
        type(c_report) :: whole
        c%size = c_sizeof(c)
        whole%size = c_sizeof(whole)
        status = c_solution_region(solution%handle, to_c(name), c)
        if (status == CUSP_OK) status = c_solution_report(solution%handle, whole)
        if (status /= CUSP_OK) return
        report = cusp_region_report(c%measure, c%mean, c%minimum, c%maximum, c%energy, &
                                    measure_error=c%measure_error, mean_error=c%mean_error, &
                                    minimum_error=c%minimum_error, maximum_error=c%maximum_error, &
                                    energy_error=c%energy_error)
        report%minimum_at = numbers_from_c(c%minimum_at, whole%dimension)
        report%maximum_at = numbers_from_c(c%maximum_at, whole%dimension)
    end function

    integer function cusp_solution_flux(solution, boundary, flux) result(status)
        type(cusp_solution), intent(in) :: solution
        character(*), intent(in) :: boundary
        real(dp), intent(out) :: flux
        status = c_solution_flux(solution%handle, to_c(boundary), flux)
    end function

    integer function cusp_solution_flux_error(solution, boundary, flux_error) result(status)
        type(cusp_solution), intent(in) :: solution
        character(*), intent(in) :: boundary
        real(dp), intent(out) :: flux_error
        status = c_solution_flux_error(solution%handle, to_c(boundary), flux_error)
    end function

    !> The value of a part that was given a total_flux.
    integer function cusp_solution_potential(solution, boundary, potential) result(status)
        type(cusp_solution), intent(in) :: solution
        character(*), intent(in) :: boundary
        real(dp), intent(out) :: potential
        status = c_solution_potential(solution%handle, to_c(boundary), potential)
    end function

    integer function cusp_solution_potential_error(solution, boundary, potential_error) result(status)
        type(cusp_solution), intent(in) :: solution
        character(*), intent(in) :: boundary
        real(dp), intent(out) :: potential_error
        status = c_solution_potential_error(solution%handle, to_c(boundary), potential_error)
    end function

    integer function cusp_solution_interface(solution, minus, plus, report) result(status)
        type(cusp_solution), intent(in) :: solution
        character(*), intent(in) :: minus, plus
        type(cusp_interface_report), intent(out) :: report
        type(c_interface_report) :: c
        c%size = c_sizeof(c)
        status = c_solution_interface(solution%handle, to_c(minus), to_c(plus), c)
        if (status /= CUSP_OK) return
        report = cusp_interface_report(c%flux, c%plus_flux, c%flux_error, c%measure, c%measure_error)
    end function

    integer function cusp_solution_interface_flux(solution, minus, plus, minus_flux, plus_flux) result(status)
        type(cusp_solution), intent(in) :: solution
        character(*), intent(in) :: minus, plus
        real(dp), intent(out) :: minus_flux
        real(dp), intent(out), optional :: plus_flux
        status = c_solution_interface_flux(solution%handle, to_c(minus), to_c(plus), minus_flux, plus_flux)
    end function

    integer function cusp_solution_geometry(solution, geometry) result(status)
        type(cusp_solution), intent(in) :: solution
        type(cusp_geometry), intent(out) :: geometry
        status = c_solution_geometry(solution%handle, geometry%handle)
    end function

    !> A new handle to the same solution, which evaluates on that back end and device.
    integer function cusp_solution_on_device(solution, backend, device, moved) result(status)
        type(cusp_solution), intent(in) :: solution
        character(*), intent(in) :: backend, device
        type(cusp_solution), intent(out) :: moved
        status = c_solution_on_device(solution%handle, to_c(backend), to_c(device), moved%handle)
    end function

    integer function cusp_solution_export(solution, path, mesh, resolution) result(status)
        type(cusp_solution), intent(in) :: solution
        character(*), intent(in) :: path
        type(cusp_geometry), intent(in), optional :: mesh
        integer, intent(in), optional :: resolution
        type(cusp_geometry) :: chosen
        if (present(mesh)) chosen = mesh
        status = c_solution_export(solution%handle, to_c(path), chosen%handle, given_or(resolution, 0))
    end function

    integer function cusp_solution_save(solution, path) result(status)
        type(cusp_solution), intent(in) :: solution
        character(*), intent(in) :: path
        status = c_solution_save(solution%handle, to_c(path))
    end function

    integer function cusp_solution_load(path, solution) result(status)
        character(*), intent(in) :: path
        type(cusp_solution), intent(out) :: solution
        status = c_solution_load(to_c(path), solution%handle)
    end function

    integer function cusp_solution_to_bytes(solution, bytes) result(status)
        type(cusp_solution), intent(in) :: solution
        integer(c_int8_t), allocatable, intent(out) :: bytes(:)
        integer(c_int8_t), pointer :: content(:)
        type(c_ptr) :: address
        integer(long) :: count
        status = c_solution_to_bytes(solution%handle, address, count)
        if (status /= CUSP_OK) return
        call c_f_pointer(address, content, [count])
        bytes = content
    end function

    integer function cusp_solution_from_bytes(bytes, solution) result(status)
        integer(c_int8_t), intent(in) :: bytes(:)
        type(cusp_solution), intent(out) :: solution
        status = c_solution_from_bytes(bytes, size(bytes, kind=long), solution%handle)
    end function

    integer function cusp_solution_destroy(solution) result(status)
        type(cusp_solution), intent(inout) :: solution
        status = c_solution_destroy(solution%handle)
        solution%handle = c_null_ptr
    end function

end module
