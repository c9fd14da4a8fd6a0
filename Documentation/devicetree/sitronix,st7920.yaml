# SPDX-License-Identifier: (GPL-2.0-only OR MIT)
%YAML 1.2
---
$id: http://devicetree.org/schemas/sitronix,st7920.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Monochrome LCD with a Sitronix ST7920 controller

maintainers:
  - The st7920 maintainers <maintainers@users.noreply.st7920.example>

description: |
  The ST7920 drives up to 256x32 dots, which many modules fold into 128x64, and
  overlays them with text from its own character ROM. Its PSB pin selects one of
  two buses:

  - serial: the node is a child of an SPI controller, alone on that bus;
  - parallel: the node is a platform device with data-gpios.

  A node that follows the binding of Linux's own st7920 driver follows this one.

properties:
  compatible:
    const: sitronix,st7920

  reg:
    maxItems: 1

  spi-cs-high:
    $ref: /schemas/types.yaml#/definitions/flag
    description: Needed unless the chip select is tied high or inverted on the board.

  spi-cpol:
    $ref: /schemas/types.yaml#/definitions/flag
    description: With spi-cpha, SPI mode 3, for a module that needs its clock to rest high.

  spi-cpha:
    $ref: /schemas/types.yaml#/definitions/flag
    description: Only with spi-cpol, since the chip reads its data on the rising edge.

  spi-max-frequency:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: A ceiling. The timing profile chooses the clock below it.
    minimum: 1
    maximum: 2500000

  sitronix,max-transfer-bytes:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The longest SPI transfer, for a controller that cuts longer ones short.
    minimum: 3
    maximum: 64
    default: 64

  data-gpios:
    description: DB4 to DB7, or DB0 to DB7, in that order.
    oneOf:
      - maxItems: 4
      - maxItems: 8

  enable-gpios:
    description: The E strobe.
    maxItems: 1

  rs-gpios:
    description: Register select, high for data.
    maxItems: 1

  rw-gpios:
    description:
      R/W, high for a read. With it the chip drives the data lines at its own
      supply voltage. Without it, R/W must be grounded.
    maxItems: 1

  reset-gpios:
    description: The reset pin, which is active low.
    maxItems: 1

  vdd-supply:
    description: The chip's supply.

  backlight:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: A backlight that goes off while the panel is blanked.

  sitronix,knob:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: The panel's knob, for userspace. A rotary-encoder with a relative axis.

  sitronix,button:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: The panel's button, for userspace. A gpio-keys node with one key.

  sitronix,beeper:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: The panel's beeper, for userspace. A pwm-beeper or gpio-beeper.

  label:
    description: Names the panel for userspace.

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The panel is mounted turned this many degrees counter-clockwise.
    enum: [0, 90, 180, 270]
    default: 0

  width-mm:
    description: Width of the dot area. 55 for 128x64 and 81 for 192x32 by default.

  height-mm:
    description: Height of the dot area. 27 for 128x64 and 16 for 192x32 by default.

  sitronix,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Dots in a row, before rotation.
    enum: [128, 144, 160, 192, 256]
    default: 128

  sitronix,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Rows of dots, before rotation. By default 64 if the width is 128, else 32.
    enum: [32, 64]

  sitronix,rom:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The encoding of the full-width characters, which cannot be detected. GB2312
      for the ST7920-0B, Big5 for the -0A, and raw codes for any other.
    enum: [gb, big5, raw]
    default: gb

  sitronix,revision:
    $ref: /schemas/types.yaml#/definitions/string
    description: The datasheet that the chip follows. Only c2 has ICON RAM and Sleep.
    enum: [v4, c2]
    default: v4

  sitronix,invert:
    type: boolean
    description: Dark framebuffer pixels turn dots on, instead of bright ones.

  sitronix,threshold:
    type: boolean
    description:
      Reduce framebuffer colours by one fixed threshold, instead of choosing a way
      that suits each picture.

  sitronix,dither:
    type: boolean
    description: Reduce them by ordered dither, whatever the picture.

  sitronix,bits-per-pixel:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The depth of the framebuffer for clients that cannot choose their own.
    enum: [16, 32]
    default: 32

  sitronix,utf8:
    type: boolean
    description: Text from clients is always UTF-8, and never in the ROM's encoding.

  sitronix,keep-picture:
    type: boolean
    description:
      When the system shuts down, the picture stays, and so do the states of the
      supply, the reset pin and the backlight.

  sitronix,timing:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      How closely bytes may follow each other. By default standard on the serial
      bus, and datasheet on the parallel bus.
    enum: [datasheet, standard, fast]

  sitronix,byte-gap-ns:
    description: Replaces the profile's spacing of two bytes of one kind.
    minimum: 10000
    maximum: 1000000

  sitronix,switch-gap-ns:
    description:
      Replaces the profile's spacing between an instruction and data. It is
      raised to the byte gap if that is longer.
    minimum: 10000
    maximum: 1000000

  sitronix,mode-gap-ns:
    description:
      Replaces the profile's spacing after an instruction that sets no address.
      It is raised to the byte gap if that is longer.
    minimum: 10000
    maximum: 1000000

  sitronix,repair-ms:
    description:
      The period in which all modes and RAM are sent again, to undo the effects
      of noise. 0 turns that off.
    default: 8000
    oneOf:
      - const: 0
      - minimum: 1000
        maximum: 3600000

patternProperties:
  # The other properties of any SPI peripheral. Their schema is in the Linux
  # tree, and this one has to stand without it.
  "^spi-": true

required:
  - compatible

dependencies:
  spi-cpol: [spi-cpha]
  spi-cpha: [spi-cpol]

allOf:
  - if:
      required:
        - data-gpios
    then:
      required:
        - enable-gpios
        - rs-gpios
      properties:
        reg: false
        spi-cs-high: false
        spi-cpol: false
        spi-max-frequency: false
        sitronix,max-transfer-bytes: false
    else:
      required:
        - reg
        - spi-max-frequency
      properties:
        enable-gpios: false
        rs-gpios: false
        rw-gpios: false

  - if:
      required:
        - sitronix,height
      properties:
        sitronix,height:
          const: 64
    then:
      properties:
        sitronix,width:
          const: 128

  - if:
      required:
        - sitronix,dither
    then:
      properties:
        sitronix,threshold: false

additionalProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;
        cs-gpios = <&gpio 8 0>;

        display@0 {
            compatible = "sitronix,st7920";
            reg = <0>;
            spi-cs-high;
            spi-max-frequency = <800000>;
            reset-gpios = <&gpio 17 1>;
            label = "front";
        };
    };

  - |
    display {
        compatible = "sitronix,st7920";
        data-gpios = <&gpio 22 0>, <&gpio 23 0>, <&gpio 24 0>, <&gpio 25 0>;
        enable-gpios = <&gpio 27 0>;
        rs-gpios = <&gpio 26 0>;
        sitronix,width = <192>;
    };
