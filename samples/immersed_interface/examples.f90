!> The three examples of LeVeque and Li, SIAM J. Numer. Anal. 31 (1994) 1019-1044: div(beta grad u) = f on [-1, 1]^2,
!> with jumps across the circle of radius 1/2. A jump is the outside value less the inside one.
module examples
    use, intrinsic :: iso_fortran_env, only: dp => real64
    implicit none
    private
    public :: dp, radius, example, is_inside, beta, beta_gradient, source, jump, flux_jump, exact

    real(dp), parameter :: radius = 0.5_dp

    !> Example 2's outer coefficient, and the strength of its source on the circle.
    real(dp), parameter :: b = 10, c = 0.1_dp

    !> Which example the functions describe: 1, 2 or 3.
    integer :: example = 1

contains

    pure logical function is_inside(x)
        real(dp), intent(in) :: x(2)
        is_inside = norm2(x) <= radius
    end function

    pure real(dp) function beta(x, inside)
        real(dp), intent(in) :: x(2)
        logical, intent(in) :: inside
        beta = 1
        if (example == 2) beta = merge(sum(x**2) + 1, b, inside)
    end function

    pure function beta_gradient(x, inside)
        real(dp), intent(in) :: x(2)
        logical, intent(in) :: inside
        real(dp) :: beta_gradient(2)
        beta_gradient = 0
        if (example == 2 .and. inside) beta_gradient = 2 * x
    end function

    !> f, which is continuous across the circle in all three examples.
    pure real(dp) function source(x)
        real(dp), intent(in) :: x(2)
        source = merge(8 * sum(x**2) + 4, 0.0_dp, example == 2)
    end function

    pure real(dp) function jump(x)
        real(dp), intent(in) :: x(2)
        jump = merge(-exp(x(1)) * cos(x(2)), 0.0_dp, example == 3)
    end function

    pure real(dp) function flux_jump(x)
        real(dp), intent(in) :: x(2)
        select case (example)
        case (1)
            flux_jump = 1 / radius
        case (2)
            flux_jump = c / radius
        case default
            flux_jump = -exp(x(1)) * (x(1) * cos(x(2)) - x(2) * sin(x(2))) / radius
        end select
    end function

    pure real(dp) function exact(x)
        real(dp), intent(in) :: x(2)
        real(dp) :: r
        r = norm2(x)
        select case (example)
        case (1)
            exact = 1 + log(max(r, radius) / radius)
        case (2)
            exact = r**2
            if (.not. is_inside(x)) exact = (1 - 1 / (8 * b) - 1 / b) / 4 + (r**4 / 2 + r**2 + c * log(2 * r)) / b
        case default
            exact = merge(exp(x(1)) * cos(x(2)), 0.0_dp, is_inside(x))
        end select
    end function

end module
