!> The same problem, handed to the library as callbacks.
module network
    use cusp
    use examples
    implicit none
    private
    public :: solve_by_network, network_on_grid

    !> Adapts the sample's functions of one point to the library's batches.
    type, extends(cusp_evaluator) :: pointwise
        procedure(point_function), pointer, nopass :: at
    contains
        procedure :: evaluate
    end type

    abstract interface
        pure real(dp) function point_function(x)
            import
            real(dp), intent(in) :: x(2)
        end function
    end interface

contains

    type(cusp_solution) function solve_by_network(tolerance) result(solution)
        real(dp), intent(in) :: tolerance
        real(dp), parameter :: corner(2) = 1
        type(cusp_geometry) :: geometry
        type(cusp_problem) :: problem

        call cusp_check(cusp_geometry_from_level_set(-corner, corner, "sqrt(x^2 + y^2) - 1/2", geometry))
        call cusp_check(cusp_problem_create(geometry, problem))
        call cusp_check(cusp_problem_region(problem, "minus", beta=pointwise(inner_beta), f=pointwise(source)))
        call cusp_check(cusp_problem_region(problem, "plus", beta=pointwise(outer_beta), f=pointwise(source)))
        call cusp_check(cusp_problem_interface(problem, "minus", "plus", jump=pointwise(jump), flux_jump=pointwise(flux_jump)))
        call cusp_check(cusp_problem_boundary(problem, "*", dirichlet=pointwise(exact)))
        call cusp_check(cusp_problem_solve(problem, solution, tolerance=tolerance))
        call cusp_check(cusp_problem_destroy(problem))
        call cusp_check(cusp_geometry_destroy(geometry))
    end function

    !> Some nodes lie exactly on the circle, where u may jump, so each takes the side that the grid code gave it.
    function network_on_grid(solution, x, inside) result(u)
        type(cusp_solution), intent(in) :: solution
        real(dp), intent(in) :: x(:)
        logical, intent(in) :: inside(:, :)
        real(dp), allocatable :: u(:, :), inner(:, :)
        allocate (u(size(x), size(x)), inner(size(x), size(x)))
        call cusp_check(cusp_solution_evaluate_grid(solution, x, x, u, side="plus"))
        call cusp_check(cusp_solution_evaluate_grid(solution, x, x, inner, side="minus"))
        where (inside) u = inner
    end function

    integer function evaluate(self, x, values) result(status)
        class(pointwise), intent(in) :: self
        real(dp), intent(in) :: x(:, :)
        real(dp), intent(out) :: values(:)
        integer :: i
        values = [(self%at(x(:, i)), i=1, size(values))]
        status = 0
    end function

    pure real(dp) function inner_beta(x)
        real(dp), intent(in) :: x(2)
        inner_beta = beta(x, inside=.true.)
    end function

    pure real(dp) function outer_beta(x)
        real(dp), intent(in) :: x(2)
        outer_beta = beta(x, inside=.false.)
    end function

end module
