// The C++ side of the protocol in ../lib/peer.js, for contiguous float32 arrays.
#pragma once
#include <chrono>
#include <fstream>
#include <functional>
#include <iostream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

struct Job {
  std::string folder, work;
  std::vector<int> shape;
  size_t shift = 0, size = 1;

  void read(int input, float *into) const {
    std::ifstream file(folder + "/noise.f32", std::ios::binary);
    file.seekg(input * shift * sizeof(float));
    if (!file.read(reinterpret_cast<char *>(into), size * sizeof(float))) throw std::runtime_error("short input");
  }
};

struct Task {
  std::function<void()> run;
  const float *answer;
  size_t size;
};

inline void serve(const std::string &folder, const std::string &version, Task (*prepare)(const Job &)) {
  std::map<std::string, Task> tasks;
  std::cout.precision(12);
  std::cout << "{\"version\": \"" << version << ", compiler " << __VERSION__ << "\"}" << std::endl;
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream words(line);
    std::string verb, form, unused;
    words >> verb >> form;
    if (verb == "open") {
      Job job{folder};
      words >> job.work >> unused >> unused >> unused >> job.shift;
      for (int extent; words >> extent; job.size *= extent) job.shape.push_back(extent);
      tasks[form] = prepare(job);
      std::cout << "{}";
    } else if (verb == "time") {
      long calls;
      words >> calls;
      const auto &run = tasks.at(form).run;
      const auto start = std::chrono::steady_clock::now();
      for (long call = 0; call < calls; call++) run();
      const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
      std::cout << "{\"ms\": " << time.count() << "}";
    } else if (verb == "answer") {
      const Task &task = tasks.at(form);
      std::ofstream(folder + "/answer", std::ios::binary)
          .write(reinterpret_cast<const char *>(task.answer), task.size * sizeof(float));
      std::cout << "{\"dtype\": \"f32\"}";
    } else {
      tasks.clear();
      std::cout << "{}";
    }
    std::cout << std::endl;
  }
}
