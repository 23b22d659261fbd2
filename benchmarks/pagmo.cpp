// Prints the evaluations per CPU-second of one of pagmo's algorithms.
// usage: pagmo swarm|de1220 FUNCTION BOUND EVALUATIONS   80 points in 30 dimensions; the faster of the two swarms
//        pagmo nsga2 zdtN|dtlzN VARIABLES EVALUATIONS    100 points; DTLZ has three objectives
#include <algorithm>
#include <cmath>
#include <ctime>
#include <iostream>
#include <map>
#include <string>

#include <pagmo/algorithms/de1220.hpp>
#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/algorithms/pso.hpp>
#include <pagmo/algorithms/pso_gen.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problems/dtlz.hpp>
#include <pagmo/problems/zdt.hpp>

using Point = pagmo::vector_double;

constexpr unsigned dimensions = 30, particles = 80;

double sphere(const Point &x)
{
    double total = 0;
    for (double value : x) total += value * value;
    return total;
}

double rosenbrock(const Point &x)
{
    double total = 0;
    for (unsigned i = 1; i < dimensions; i++) total += 100 * std::pow(x[i] - x[i - 1] * x[i - 1], 2) + std::pow(1 - x[i - 1], 2);
    return total;
}

double rastrigin(const Point &x)
{
    double cosines = 0;
    for (double value : x) cosines += 1 - std::cos(2 * M_PI * value);
    return sphere(x) + 10 * cosines;
}

double griewank(const Point &x)
{
    double cosines = 1;
    for (unsigned i = 0; i < dimensions; i++) cosines *= std::cos(x[i] / std::sqrt(i + 1.0));
    return 1 + sphere(x) / 4000 - cosines;
}

struct Problem {
    double (*function)(const Point &) = sphere;
    double bound = 1;

    Point fitness(const Point &x) const { return {function(x)}; }
    std::pair<Point, Point> get_bounds() const { return {Point(dimensions, -bound), Point(dimensions, bound)}; }
};

template <class Algorithm> double speed(const Algorithm &algorithm, const pagmo::problem &problem, unsigned size)
{
    const auto start = std::clock();
    const auto end = algorithm.evolve(pagmo::population(problem, size, 1));
    return end.get_problem().get_fevals() / (double(std::clock() - start) / CLOCKS_PER_SEC);
}

template <class Swarm> double swarm_speed(const pagmo::problem &problem, unsigned evaluations)
{
    // Constricted weights, variant 5 (constriction) and neighbourhood 1 (one leader for all): the method of our cpso.
    return speed(Swarm(evaluations / particles, 0.72984, 2.05, 2.05, 1, 5, 1, 4, false, 1), problem, particles);
}

double de_speed(const pagmo::problem &problem, unsigned evaluations)
{
    // The default variants, and tolerances of 0 so that it spends the whole budget.
    const pagmo::de1220 algorithm(evaluations / particles, {2, 3, 7, 10, 13, 14, 15, 16}, 1, 0, 0, false, 1);
    return speed(algorithm, problem, particles);
}

double front_speed(const std::string &name, unsigned variables, unsigned evaluations)
{
    const unsigned number = name.back() - '0', size = 100;
    const auto problem = name.front() == 'z' ? pagmo::problem(pagmo::zdt(number, variables))
                                             : pagmo::problem(pagmo::dtlz(number, variables, 3));
    return speed(pagmo::nsga2(evaluations / size, 0.95, 10, 0.01, 50, 1), problem, size);
}

int main(int, char **arguments)
{
    const std::string algorithm = arguments[1], name = arguments[2];
    const unsigned evaluations = std::stoul(arguments[4]);
    if (algorithm == "nsga2") {
        std::cout << front_speed(name, std::stoul(arguments[3]), evaluations) << '\n';
        return 0;
    }

    const std::map<std::string, double (*)(const Point &)> functions{
        {"sphere", sphere}, {"rosenbrock", rosenbrock}, {"rastrigin", rastrigin}, {"griewank", griewank}};
    const pagmo::problem problem(Problem{functions.at(name), std::stod(arguments[3])});
    if (algorithm == "de1220") {
        std::cout << de_speed(problem, evaluations) << '\n';
        return 0;
    }

    const double pso = swarm_speed<pagmo::pso>(problem, evaluations);
    std::cout << std::max(pso, swarm_speed<pagmo::pso_gen>(problem, evaluations)) << '\n';
}
