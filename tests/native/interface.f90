!> The Fortran module, used well and badly.
module interface_tests
    use, intrinsic :: iso_fortran_env, only: int8
    use checks
    implicit none

    integer :: gradient_calls = 0, latest_step = -1

contains

    ! With u = x y and beta = 2 + x, div(beta grad u) = y.
    integer function beta_values(x, values) result(status)
        real(dp), intent(in) :: x(:, :)
        real(dp), intent(out) :: values(:)
        values = 2 + x(1, :)
        status = 0
    end function

    integer function beta_gradients(x, gradients) result(status)
        real(dp), intent(in) :: x(:, :)
        real(dp), intent(out) :: gradients(:, :)
        gradients = spread([1, 0], 2, size(x, 2))
        gradient_calls = gradient_calls + 1
        status = 0
    end function

    integer function normal_slope(x, normals, values) result(status)
        real(dp), intent(in) :: x(:, :), normals(:, :)
        real(dp), intent(out) :: values(:)
        values = x(2, :) * normals(1, :) + x(1, :) * normals(2, :)
        status = 0
    end function

    integer function stop_at_step_three(progress) result(status)
        type(cusp_progress), intent(in) :: progress
        latest_step = progress%step
        status = merge(1, 0, progress%step >= 3)
    end function

    subroutine test_data
        type(cusp_geometry) :: geometry
        type(cusp_problem) :: problem
        type(cusp_solution) :: solution
        real(dp) :: u, gradient(2), hessian(2, 2)

        call cusp_check(cusp_geometry_from_level_set(-corner, corner, geometry=geometry))
        call cusp_check(cusp_problem_create(geometry, problem))
        call cusp_check(cusp_problem_constant(problem, "k", 5.0_dp))
        call cusp_check(cusp_problem_region(problem, "plus   ", beta=cusp_callback(beta_values, beta_gradients), &
                                            alpha=5, f="y - k*x*y"))
        call cusp_check(cusp_problem_boundary(problem, "x*", neumann=cusp_surface_callback(normal_slope)))
        call cusp_check(cusp_problem_boundary(problem, "ymin", flux="-(2 + x) * x"))
        call cusp_check(cusp_problem_boundary(problem, "ymax", robin_a=2, robin_b=1.0_dp, robin_g="3*x"))
        call cusp_check(cusp_problem_solve(problem, solution, tolerance=1e-7_dp, max_seconds=99.5_dp, seed=3, threads=1))
        call cusp_check(cusp_solution_evaluate(solution, [0.5_dp, 0.25_dp], u, gradient, hessian))
        call expect(abs(u - 0.125_dp) < 1e-6_dp .and. norm2(gradient - [0.25_dp, 0.5_dp]) < 1e-5_dp, "u and its gradient")
        call expect(norm2(hessian - reshape([0, 1, 1, 0], [2, 2])) < 1e-4_dp, "the Hessian")
        call expect(gradient_calls > 0, "the use of the caller's gradients")
    end subroutine

    subroutine test_bad_input
        type(cusp_geometry) :: geometry
        type(cusp_problem) :: problem, copy
        type(cusp_solution) :: solution
        real(dp) :: points(5, 2), values(5)

        points = 0
        call expect_failure(cusp_geometry_read("no such file.msh", geometry), CUSP_FILE_ERROR, "no such file.msh")
        call expect_failure(cusp_problem_create(geometry, problem), CUSP_BAD_HANDLE, "is null")
        problem = disc_problem()
        call expect_failure(cusp_problem_region(problem, "minus", beta=.true.), CUSP_BAD_INPUT, "beta must be a number")
        call expect_failure(cusp_problem_hole(problem, "a", at=[0.0_dp]), CUSP_BAD_INPUT, "at has the shape (1). It must be (2).")
        call expect_failure(cusp_problem_solve(problem, solution, tolerance=0.0_dp), CUSP_BAD_INPUT, "tolerance")
        call expect_failure(cusp_problem_solve(problem, solution, feature_size=-1.0_dp), CUSP_BAD_INPUT, "feature_size")
        call cusp_check(cusp_problem_solve(problem, solution, tolerance=1e-3_dp))
        call expect_failure(cusp_solution_evaluate(solution, points, values), CUSP_BAD_INPUT, "values has the shape (5)")
        call expect_failure(cusp_solution_evaluate(solution, points, values(:2)), CUSP_BAD_INPUT, "x(d, n) in Fortran")

        copy = problem
        call cusp_check(cusp_problem_destroy(problem))
        call cusp_check(cusp_problem_destroy(problem))
        call expect_failure(cusp_problem_destroy(copy), CUSP_BAD_HANDLE, "has been destroyed")
    end subroutine

    !> Two squares of side 1/2 in a row, with conductivities 1 and 3: the resistance is 4/3.
    subroutine test_mesh_arrays
        real(dp), parameter :: nodes(2, 6) = reshape([0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1], [2, 6])
        type(cusp_cells) :: blocks(2)
        type(cusp_geometry) :: geometry
        type(cusp_problem) :: problem
        type(cusp_solution) :: solution
        type(cusp_summary) :: summary
        real(dp) :: flux, minus_flux, plus_flux

        blocks(1) = cusp_cells(reshape([1, 2, 5, 4, 2, 3, 6, 5], [4, 2]), tags=[1, 2], type=3)
        blocks(2) = cusp_cells(reshape([1, 4, 3, 6], [2, 2]), tags=[7, 8])
        call cusp_check(cusp_geometry_from_mesh(nodes, blocks, geometry, [cusp_group(2, 1, "wood"), cusp_group(1, 8, "hot")], &
                                                cusp_geometry_options(scale=0.5_dp)))
        call cusp_check(cusp_geometry_summary(geometry, summary))
        call expect(summary%regions(1)%name == "wood" .and. all(abs(summary%measures - 0.25_dp) < 1e-15_dp), "the summary")

        call cusp_check(cusp_problem_create(geometry, problem))
        call cusp_check(cusp_problem_region(problem, "wood", beta=1))
        call cusp_check(cusp_problem_region(problem, "steel", beta=3, at=[0.75_dp, 0.25_dp]))
        call cusp_check(cusp_problem_boundary(problem, "7", dirichlet=0))
        call cusp_check(cusp_problem_boundary(problem, "hot", dirichlet=1))
        call cusp_check(cusp_problem_solve(problem, solution))
        call cusp_check(cusp_solution_flux(solution, "hot", flux))
        call cusp_check(cusp_solution_interface_flux(solution, "wood", "steel", minus_flux, plus_flux))
        call expect(all(abs([flux, minus_flux, plus_flux] - 0.75_dp) < 1e-5_dp), "the fluxes")
    end subroutine

    subroutine test_point_clouds
        real(dp) :: circle(2, 80)
        type(cusp_geometry) :: geometry
        type(cusp_solution) :: solution
        integer :: i
        circle = reshape([(cos(pi * i / 40), sin(pi * i / 40), i=1, 80)], shape(circle))
        call cusp_check(cusp_geometry_from_points([cusp_cloud(circle / 2)], [cusp_cloud(1.5_dp * circle)], geometry))
        call cusp_check(cusp_problem_solve(disc_problem(geometry), solution, tolerance=1e-5_dp))
        call expect_disc(solution, 1e-4_dp)
    end subroutine

    subroutine test_grids
        integer, parameter :: nx = 21, ny = 17
        type(cusp_geometry) :: geometry
        type(cusp_problem) :: problem
        type(cusp_solution) :: solution
        type(cusp_difference) :: overall, near
        real(dp) :: u(0:nx + 1, 0:ny + 1), gradients(2, nx, ny), x(nx, ny), y(nx, ny), volume(4, 3, 2)
        integer :: regions(nx, ny)

        x = spread(axis(nx), 2, ny)
        y = spread(axis(ny), 1, nx)
        u = -99
        call cusp_check(cusp_problem_solve(disc_problem(), solution, tolerance=1e-7_dp))
        call cusp_check(cusp_solution_evaluate_grid(solution, axis(nx), axis(ny), u(1:nx, 1:ny), regions=regions))
        call expect(all(abs(u(1:nx, 1:ny) - disc_exact(x, y)) < 1e-6_dp), "the values inside the ghost cells")
        call expect(count(u < -98) == size(u) - nx * ny .and. regions(11, 9) /= regions(1, 1), "the ghost cells and regions")

        u(4, 2) = u(4, 2) + 0.5_dp
        u(16, 10) = u(16, 10) + 0.25_dp
        call cusp_check(cusp_solution_compare_grid(solution, -corner, corner, u(1:nx, 1:ny), overall, near))
        call expect(all(overall%worst == [4, 2]) .and. abs(overall%maximum - 0.5_dp) < 1e-9_dp, "the worst difference")
        call expect(all(near%worst == [16, 10]) .and. near%count < overall%count, "the worst near the interface")

        call cusp_check(cusp_solution_evaluate_grid(solution, axis(nx), axis(ny), gradients=gradients, side="minus"))
        call expect(all(abs(gradients(1, :, :) - 0.5_dp) < 1e-3_dp .or. hypot(x, y) > 0.6_dp), "the continued gradient")

        call cusp_check(cusp_geometry_from_level_set([-1.0_dp, -corner], [1.0_dp, corner], geometry=geometry))
        call cusp_check(cusp_problem_create(geometry, problem))
        call cusp_check(cusp_problem_region(problem, "*", beta=1, exact="x + 10*y + 100*z"))
        call cusp_check(cusp_problem_boundary(problem, "*", dirichlet="exact"))
        call cusp_check(cusp_problem_solve(problem, solution, tolerance=1e-4_dp))
        call cusp_check(cusp_solution_evaluate_grid(solution, axis(4), axis(3), axis(2), volume))
        call expect(abs(volume(4, 2, 1) + 99) < 0.1_dp .and. abs(volume(1, 3, 2) - 109) < 0.1_dp, "the order of a 3D array")
    end subroutine

    !> A 129 x 129 grid of level-set values must serve as well as the formula, to 1e-5.
    subroutine test_level_set_grid
        integer, parameter :: n = 129
        type(cusp_geometry) :: geometries(2)
        type(cusp_solution) :: solution
        real(dp), allocatable :: x(:, :), y(:, :), u(:, :, :)
        integer :: k

        allocate (x(n, n), y(n, n), u(n, n, 2))
        x = spread(axis(n), 2, n) - 0.05_dp
        y = spread(axis(n), 1, n)
        call cusp_check(cusp_geometry_from_grid(-corner, corner, hypot(x, y) - 0.5_dp - 0.08_dp * sin(3 * atan2(y, x)), &
                                                geometries(1)))
        call cusp_check(cusp_geometry_from_level_set(-corner, corner, &
                                                     "sqrt((x - 0.05)^2 + y^2) - 0.5 - 0.08 * sin(3 * atan2(y, x - 0.05))", &
                                                     geometries(2)))
        do k = 1, 2
            call cusp_check(cusp_problem_solve(disc_problem(geometries(k)), solution))
            call cusp_check(cusp_solution_evaluate_grid(solution, axis(n), axis(n), u(:, :, k)))
        end do
        print '(a, es8.1)', "Grid against formula: ", maxval(abs(u(:, :, 1) - u(:, :, 2))) / maxval(abs(u))
        call expect(all(abs(u(:, :, 1) - u(:, :, 2)) < 1e-5_dp * maxval(abs(u))), "agreement with the formula")
    end subroutine

    subroutine test_files_and_reports
        character(4096) :: mesh
        type(cusp_problem) :: problem
        type(cusp_solution) :: solution, loaded, copied
        type(cusp_report) :: report
        type(cusp_region_report) :: flower
        type(cusp_library) :: library
        integer(int8), allocatable :: bytes(:)

        mesh = argument(2)
        call cusp_check(cusp_problem_load(mesh(:len_trim(mesh) - 3)//"toml", problem))
        call cusp_check(cusp_problem_solve(problem, solution, tolerance=1e-4_dp))
        call cusp_check(cusp_solution_save(solution, "fortran_flower.cusp"))
        call cusp_check(cusp_solution_export(solution, "fortran_flower.vtu"))
        call cusp_check(cusp_solution_load("fortran_flower.cusp", loaded))
        call cusp_check(cusp_solution_to_bytes(loaded, bytes))
        call cusp_check(cusp_solution_from_bytes(bytes, copied))
        call cusp_check(cusp_solution_report(copied, report))
        call cusp_check(cusp_solution_region(copied, "flower", flower))
        call cusp_check(cusp_library_describe(library))
        call expect(report%converged .and. report%true_error < 1e-3_dp .and. report%regions(2)%name == "matrix", "the report")
        call expect(abs(flower%measure - 0.255_dp * pi) < 1e-5_dp, "the flower's area")
        call expect(norm2(flower%maximum_at - [0.6_dp, 0.0_dp]) < 1e-2_dp, "the place of the maximum")
        call expect(index(report%json, library%instruction_set) > 0, "the instruction set")
    end subroutine

    !> The file's figures are those of MadeUpReport.cs.
    subroutine test_error_bars
        type(cusp_solution) :: solution
        type(cusp_report) :: report
        type(cusp_region_report) :: region
        type(cusp_interface_report) :: contact
        real(dp) :: flux, bar

        call cusp_check(cusp_solution_load("line-bars.cusp", solution))
        call cusp_check(cusp_solution_report(solution, report))
        call cusp_check(cusp_solution_region(solution, "minus", region))
        call cusp_check(cusp_solution_interface(solution, "minus", "plus", contact))
        call cusp_check(cusp_solution_flux_error(solution, "left", bar))
        call cusp_check(cusp_solution_flux(solution, "hot", flux))
        call expect(agree([report%energy_error, report%resolved_size, bar], [0.375_dp, 0.015_dp, 3e-7_dp]), "the bars")
        call expect(agree([region%measure_error, region%mean_error, region%minimum_error, region%maximum_error, &
                           region%energy_error], [1, 2, 3, 4, 125] * 1e-3_dp), "the region's bars")
        call expect(agree([contact%flux, contact%plus_flux, contact%flux_error, contact%measure, &
                           contact%measure_error], [0.75_dp, 0.5_dp, 2e-5_dp, 1.0_dp, 6e-9_dp]), "the interface")
        call expect(flux > huge(flux) .and. index(report%text, "infinite (positive)") > 0, "an infinite flux")
    contains
        logical function agree(found, expected)
            real(dp), intent(in) :: found(:), expected(:)
            agree = all(abs(found - expected) < 1e-14_dp * expected)
        end function
    end subroutine

    subroutine test_own_points
        type(cusp_solution) :: solution
        type(cusp_report) :: report
        real(dp) :: points(2, 37)
        integer :: status, i
        points = reshape([(0.9_dp * sin(1.0_dp * i**2), i=1, size(points))], shape(points))
        status = cusp_problem_solve(disc_problem(), solution, method="paper", interior_samples=points, &
                                    settings="neurons = 8; interface_count = 10; boundary_count = 12", &
                                    progress=stop_at_step_three)
        call expect(status == CUSP_NOT_CONVERGED .and. latest_step == 3, "a stop at step 3")
        call cusp_check(cusp_solution_report(solution, report))
        call expect(report%reason == CUSP_REASON_CANCELLED .and. report%rows == 37 + 10 + 12, "the rows")
    end subroutine

end module

program fortran_interface
    use interface_tests
    implicit none
    select case (argument(1))
    case ("data"); call test_data
    case ("bad_input"); call test_bad_input
    case ("mesh_arrays"); call test_mesh_arrays
    case ("point_clouds"); call test_point_clouds
    case ("grids"); call test_grids
    case ("level_set_grid"); call test_level_set_grid
    case ("files_and_reports"); call test_files_and_reports
    case ("error_bars"); call test_error_bars
    case ("own_points"); call test_own_points
    case default; error stop "no such test"
    end select
end program
