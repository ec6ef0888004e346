// A Gomory-Hu tree by LEMON. It reads "u v weight" lines, and prints the sum of the tree's values
// and the seconds. Building the graph is not timed.
#include <lemon/gomory_hu.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <cstdio>
#include <vector>

int main() {
    using Network = lemon::SmartGraph;
    using Capacities = Network::EdgeMap<long long>;
    Network network;
    Capacities capacities(network);
    std::vector<Network::Node> nodes;
    std::size_t tail, head;
    long long weight, total = 0;
    while (std::scanf("%zu %zu %lld", &tail, &head, &weight) == 3) {
        while (nodes.size() <= std::max(tail, head)) nodes.push_back(network.addNode());
        capacities.set(network.addEdge(nodes[tail], nodes[head]), weight);
    }
    const auto start = std::chrono::steady_clock::now();
    lemon::GomoryHu<Network, Capacities> tree(network, capacities);
    tree.run();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    for (const auto node : nodes) {
        if (tree.predNode(node) != lemon::INVALID) total += tree.predValue(node);
    }
    std::printf("%lld %f\n", total, taken.count());
}
