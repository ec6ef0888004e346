// One minimum cut by LEMON. It reads "u v weight" lines, and prints the value and the seconds.
// The first argument is "nagamochi" or "hao". Building the graph is not timed.
#include <lemon/hao_orlin.h>
#include <lemon/smart_graph.h>
#include <lemon/nagamochi_ibaraki.h>

#include <chrono>
#include <cstdio>
#include <string>
#include <vector>

int main(int count, char** arguments) {
    using Network = lemon::SmartGraph;  // the quickest of its graph types
    using Capacities = Network::EdgeMap<long long>;
    Network network;
    Capacities capacities(network);
    std::vector<Network::Node> nodes;
    std::size_t tail, head;
    long long weight, value;
    while (std::scanf("%zu %zu %lld", &tail, &head, &weight) == 3) {
        while (nodes.size() <= std::max(tail, head)) nodes.push_back(network.addNode());
        capacities.set(network.addEdge(nodes[tail], nodes[head]), weight);
    }
    const auto start = std::chrono::steady_clock::now();
    if (count > 1 && std::string(arguments[1]) == "hao") {
        lemon::HaoOrlin<Network, Capacities> solver(network, capacities);
        solver.init();
        solver.calculateOut();  // one direction is enough, as the graph is undirected
        value = solver.minCutValue();
    } else {
        lemon::NagamochiIbaraki<Network, Capacities> solver(network, capacities);
        solver.run();
        value = solver.minCutValue();
    }
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    std::printf("%lld %f\n", value, taken.count());
}
