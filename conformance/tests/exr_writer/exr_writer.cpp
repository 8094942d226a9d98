// Writes EXR files with OpenEXR's C++ library, which shares no decoder with the C one that texact reads with.
//   exr_writer matrix              every compression, pixel type and chunk shape, each N.exr with an N.raw of
//   the RGBA
//                                  floats that the library reads back
//   exr_writer FILE PART...        one pixel; a part is NAME:CHANNEL=VALUE,...
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputFile.h>
#include <ImfMultiPartOutputFile.h>
#include <ImfOutputFile.h>
#include <ImfOutputPart.h>
#include <ImfPartType.h>
#include <ImfTiledOutputFile.h>
#include <fstream>
#include <half.h>
#include <map>
#include <sstream>
#include <vector>

using namespace Imf;

struct Shape {
    int width, height, tile;
};

static const char *const NAMES[] = {"R", "G", "B", "A"};

static void write_one(const std::string &stem, Compression compression, int halves, Shape shape, bool noisy)
{
    const Imath::Box2i window({-3, 5}, {shape.width - 4, shape.height + 4});
    std::vector<float> floats(4 * size_t(shape.width) * size_t(shape.height));
    for (size_t i = 0; i < floats.size(); i++)
        floats[i] = noisy ? float(i * 2654435761U % 65521) / 9973 : 0.25F * float(1 + i % 4);
    std::vector<half> shorts(floats.begin(), floats.end());
    Header header(window, window, 1, {0, 0}, 1, noisy ? INCREASING_Y : DECREASING_Y, compression);
    FrameBuffer out, in;
    for (int c = 0; c < 4; c++) {
        header.channels().insert(NAMES[c], Channel(halves >> c & 1 ? HALF : FLOAT));
        in.insert(NAMES[c], Slice::Make(FLOAT, &floats[c], window, 4 * sizeof(float)));
        out.insert(NAMES[c],
                   halves >> c & 1 ? Slice::Make(HALF, &shorts[c], window, 4 * sizeof(half)) : in[NAMES[c]]);
    }
    const std::string path = stem + ".exr";
    if (shape.tile) {
        header.setTileDescription(TileDescription(shape.tile, shape.tile));
        TiledOutputFile file(path.c_str(), header);
        file.setFrameBuffer(out);
        file.writeTiles(0, file.numXTiles() - 1, 0, file.numYTiles() - 1);
    } else {
        OutputFile file(path.c_str(), header);
        file.setFrameBuffer(out);
        file.writePixels(shape.height);
    }
    InputFile file(path.c_str());
    file.setFrameBuffer(in);
    file.readPixels(window.min.y, window.max.y);
    std::ofstream(stem + ".raw", std::ios::binary)
        .write(reinterpret_cast<char *>(floats.data()), std::streamsize(floats.size() * sizeof(float)));
}

static void write_matrix()
{
    int count = 0;
    for (int compression = NO_COMPRESSION; compression <= DWAB_COMPRESSION; compression++)
        for (int halves : {0, 15, 7, 10})
            for (Shape shape : {Shape{1, 1, 0},
                                {2, 1, 0},
                                {3, 33, 0},
                                {37, 70, 0},
                                {64, 32, 0},
                                {37, 35, 16},
                                {9, 9, 4},
                                {5, 3, 64}})
                for (bool noisy : {false, true})
                    write_one(std::to_string(count++), Compression(compression), halves, shape, noisy);
}

static void write_parts(const char *path, const std::vector<std::string> &parts)
{
    std::vector<Header> headers;
    std::vector<std::map<std::string, float>> values(parts.size());
    for (const std::string &part : parts) {
        Header header(1, 1);
        std::istringstream text(part);
        std::string name, value;
        std::getline(text, name, ':');
        header.setName(name);
        header.setType(SCANLINEIMAGE);
        while (std::getline(text, name, '=') && std::getline(text, value, ',')) {
            header.channels().insert(name, Channel(FLOAT));
            values[headers.size()][name] = std::stof(value);
        }
        headers.push_back(header);
    }
    MultiPartOutputFile file(path, headers.data(), int(headers.size()));
    for (size_t i = 0; i < parts.size(); i++) {
        FrameBuffer pixel;
        for (auto &channel : values[i])
            pixel.insert(channel.first, Slice(FLOAT, reinterpret_cast<char *>(&channel.second), 4, 4));
        OutputPart part(file, int(i));
        part.setFrameBuffer(pixel);
        part.writePixels(1);
    }
}

int main(int argc, char **argv)
{
    if (argc > 2)
        write_parts(argv[1], {argv + 2, argv + argc});
    else
        write_matrix();
}
