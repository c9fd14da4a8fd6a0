// SPDX-License-Identifier: MIT
#include <st7920/replay.hpp>

#include "support.hpp"

namespace st7920::test {
namespace {

TEST(Capture, ReadsTheSameBytesFromEveryKindOfExport) {
    const std::vector<std::uint8_t> expected = {0xf8, 0x30, 0x10};
    for (const char* file : {
             "\xf8\x30\x10",
             "F8 30 10",
             "f83010\n",
             "0xf8, 0x30,\r\n0X10 # data, by hand\r\n",
             "\xef\xbb\xbf# value\nf8 30 10",
             "spi-1: F8\nspi-1: 30\nspi-1: 10\n",
             "MOSI: F8, 30, 10",
             "Time [s],Packet ID,MOSI,MISO\n0.1,0,0xF8,0xFF\n0.2,0,0x30,0xFF\n0.3,0,0x10,0xFF\n",
             "Time [s],MOSI\n0.1,'248' (0xF8)\n0.2,0 (0x30)\n0.3,\"',' (0x10)\"\n",
             ("name,type,start_time,duration,\"mosi\"\r\n\"SPI\",\"enable\",0,0,\r\n"
              "\"SPI\",\"result\",1,0,248\r\n\"SPI\",\"result\",2,0,48\r\n\"SPI\",\"result\",3,0,"
              "16"),
             "Id,Time[ns],0:SPI: MOSI data\n1,100,F8\n2,200,30\n3,300,10\n",
         }) {
        EXPECT_EQ(parse_capture(file).bytes, expected) << file;
    }
}

TEST(Capture, KeepsTimesOnlyIfEveryByteHasOne) {
    EXPECT_THAT(parse_capture("Time[ms],data\n-500,F8\n1500,30\n").seconds,
                testing::ElementsAre(-0.5, 1.5));
    EXPECT_TRUE(parse_capture("time,data\n1,F8\nsoon,30\n").seconds.empty());
}

TEST(Capture, NamesTheLineThatIsWrong) {
    for (const char* file : {"f8\n3g", "f8\n300", "f8\n3", "f8\n0x", "a,mosi\n1,0x100"}) {
        EXPECT_THAT(refusal([&] { parse_capture(file); }), HasSubstr("line 2")) << file;
    }
    EXPECT_THAT(refusal([] { parse_capture("a,b\n", CaptureFormat::csv); }), HasSubstr("header"));
}

TEST(Capture, HasALimit) {
    std::string file(Capture::max_bytes, '\xf8');
    EXPECT_EQ(parse_capture(file).bytes.size(), Capture::max_bytes);
    EXPECT_THAT(refusal([&] { parse_capture(file + '\0'); }), HasSubstr("shorter"));
}

}  // namespace
}  // namespace st7920::test
