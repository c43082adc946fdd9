!> The immersed interface method of LeVeque and Li (1994) for a discontinuous beta.
!>
!> Away from the circle it is the five-point scheme. Where that stencil crosses the circle, a sixth point is added, u is
!> expanded about the nearest point of the circle on each side, and the jump conditions tie the two expansions together.
!> The weights that make the stencil exact for such pairs of quadratics leave an error of O(h) there and O(h^2) overall.
module iim
    use examples
    use linear_systems
    implicit none
    private
    public :: grid_point, solve_on_grid

    !> An expansion holds u and its derivatives along the normal (n) and the tangent (t), then the number 1.
    integer, parameter :: u = 1, u_n = 2, u_t = 3, u_nn = 4, u_tt = 5, u_nt = 6, one = 7

    integer, parameter :: five_points(2, 5) = reshape([0, 0, -1, 0, 1, 0, 0, -1, 0, 1], [2, 5])

contains

    !> Node (i, j), counted from 0, of the grid with n cells a side.
    pure function grid_point(node, n)
        integer, intent(in) :: node(2), n
        real(dp) :: grid_point(2)
        grid_point = real(2 * node - n, dp) / n
    end function

    function solve_on_grid(n) result(values)
        integer, intent(in) :: n
        real(dp), allocatable :: values(:, :)
        type(stencil), allocatable :: rows(:)
        logical :: inside(5)
        integer :: i, j, k

        allocate (rows((n + 1)**2))
        do j = 0, n
            do i = 0, n
                inside = [(is_inside(grid_point([i, j] + five_points(:, k), n)), k=1, 5)]
                associate (row => rows(1 + i + (n + 1) * j))
                    if (min(i, j) == 0 .or. max(i, j) == n) then
                        row%right = exact(grid_point([i, j], n))
                    else if (all(inside .eqv. inside(1))) then
                        row = regular_stencil([i, j], n)
                    else
                        row = irregular_stencil([i, j], n)
                    end if
                end associate
            end do
        end do
        values = reshape(solve_stencils(rows, relaxation=2 / (1 + 10.0_dp / n)), [n + 1, n + 1])
    end function

    pure type(stencil) function regular_stencil(node, n)
        integer, intent(in) :: node(2), n
        real(dp) :: x(2), h, weights(5)
        integer :: k

        x = grid_point(node, n)
        h = 2.0_dp / n
        weights(2:) = [(beta(x + h / 2 * five_points(:, k), is_inside(x)), k=2, 5)]
        weights(1) = -sum(weights(2:))
        regular_stencil = scaled_stencil(node, n, five_points, weights, h**2 * source(x))
    end function

    pure type(stencil) function irregular_stencil(node, n)
        integer, intent(in) :: node(2), n
        real(dp) :: x(2), foot(2), normal(2), tangent(2), y(2), xi, eta
        real(dp) :: far(u_nt, one), expansions(one, 6), equation(u_nt), weights(6)
        integer :: offsets(2, 6), k
        logical :: inside

        x = grid_point(node, n)
        inside = is_inside(x)
        foot = radius * x / norm2(x)
        normal = merge(1, -1, inside) * foot / radius
        tangent = [-foot(2), foot(1)] / radius
        offsets(:, :5) = five_points
        offsets(:, 6) = merge(1, -1, normal > 0)
        far = across(foot, normal, tangent, inside)

        do k = 1, 6
            y = grid_point(node + offsets(:, k), n)
            xi = dot_product(y - foot, normal)
            eta = dot_product(y - foot, tangent)
            expansions(:, k) = [1.0_dp, xi, eta, xi**2 / 2, eta**2 / 2, xi * eta, 0.0_dp]
            if (is_inside(y) .neqv. inside) expansions(:, k) = matmul(expansions(:u_nt, k), far)
        end do

        equation = differential_operator(foot, normal, tangent, inside)
        weights = solve_dense(expansions(:u_nt, :), equation)
        irregular_stencil = scaled_stencil(node, n, offsets, weights, source(x) + dot_product(weights, expansions(one, :)))
    end function

    !> div(beta grad u) on one side, as a combination of that side's expansion.
    pure function differential_operator(foot, normal, tangent, inside) result(terms)
        real(dp), intent(in) :: foot(2), normal(2), tangent(2)
        logical, intent(in) :: inside
        real(dp) :: terms(u_nt)
        terms = 0
        terms(u_n) = dot_product(beta_gradient(foot, inside), normal)
        terms(u_t) = dot_product(beta_gradient(foot, inside), tangent)
        terms([u_nn, u_tt]) = beta(foot, inside)
    end function

    !> The far side's expansion as a combination of the near side's. The normal points from the near side to the far one.
    pure function across(foot, normal, tangent, inside) result(far)
        real(dp), intent(in) :: foot(2), normal(2), tangent(2)
        logical, intent(in) :: inside
        real(dp), parameter :: step = 1e-4_dp
        real(dp) :: far(u_nt, one), near(one, one), near_terms(u_nt), far_terms(u_nt)
        real(dp) :: w(-1:1), v(-1:1), x(2), bend
        integer :: k

        do k = -1, 1
            x = cos(k * step / radius) * foot + sin(k * step / radius) * radius * tangent
            w(k) = merge(1, -1, inside) * jump(x)
            v(k) = flux_jump(x)
        end do
        bend = merge(-1, 1, inside) / radius
        near = 0
        do k = 1, one
            near(k, k) = 1
        end do
        near_terms = differential_operator(foot, normal, tangent, inside)
        far_terms = differential_operator(foot, normal, tangent, .not. inside)

        associate (near_beta => near_terms(u_nn), far_beta => far_terms(u_nn), constant => near(one, :))
            ! The jump in u, and its first two derivatives along the circle.
            far(u, :) = near(u, :) + w(0) * constant
            far(u_t, :) = near(u_t, :) + (w(1) - w(-1)) / (2 * step) * constant
            far(u_n, :) = (near_beta * near(u_n, :) + v(0) * constant) / far_beta
            far(u_tt, :) = near(u_tt, :) + bend * (near(u_n, :) - far(u_n, :)) + (w(1) - 2 * w(0) + w(-1)) / step**2 * constant

            ! The derivative of the jump in the flux.
            far(u_nt, :) = bend * far(u_t, :) + (near_beta * (near(u_nt, :) - bend * near(u_t, :)) &
                + near_terms(u_t) * near(u_n, :) - far_terms(u_t) * far(u_n, :) &
                + (v(1) - v(-1)) / (2 * step) * constant) / far_beta

            ! The equation itself, on both sides.
            far(u_nn, :) = 0
            far(u_nn, :) = (matmul(near_terms, near(:u_nt, :)) - matmul(far_terms, far)) / far_beta
        end associate
    end function

    !> The equation sum(weights * u(node + offsets)) = right, divided by its first weight.
    pure type(stencil) function scaled_stencil(node, n, offsets, weights, right) result(row)
        integer, intent(in) :: node(2), n, offsets(:, :)
        real(dp), intent(in) :: weights(:), right
        integer :: others
        others = size(weights) - 1
        row%columns(:others) = 1 + node(1) + offsets(1, 2:) + (n + 1) * (node(2) + offsets(2, 2:))
        row%weights(:others) = weights(2:) / weights(1)
        row%right = right / weights(1)
    end function

end module
