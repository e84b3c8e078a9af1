// Opens each file named on standard input as ImageJ does, and prints a line of JSON with what it shows.
import ij.ImagePlus;
import ij.io.Opener;
import ij.measure.Calibration;
import java.io.*;
import java.util.*;

public class OpenInImageJ {
  static String describe(ImagePlus image) {
    Calibration scale = image.getCalibration();
    List<Double> values = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    for (int plane = 1; plane <= image.getStackSize(); plane++) {
      var pixels = image.getStack().getProcessor(plane);
      String label = Objects.requireNonNullElse(image.getStack().getSliceLabel(plane), "");
      labels.add(Arrays.toString(label.codePoints().toArray()));
      for (int i = 0; i < pixels.getPixelCount(); i++) {
        if (image.getBitDepth() != 24) values.add(scale.getCValue(pixels.getf(i)));
        else for (int shift = 16; shift >= 0; shift -= 8) values.add((double) (pixels.get(i) >> shift & 255));
      }
    }
    return String.format(
        "{\"extents\":%s,\"unit\":\"%s\",\"size\":%s,\"corner\":%s,\"interval\":%s,\"labels\":%s,\"values\":%s}",
        Arrays.toString(image.getDimensions()),
        scale.getUnit().replace('\u00b5', 'u'),
        List.of(scale.pixelWidth, scale.pixelHeight, scale.pixelDepth),
        List.of(-scale.xOrigin * scale.pixelWidth, -scale.yOrigin * scale.pixelHeight, -scale.zOrigin * scale.pixelDepth),
        scale.frameInterval,
        labels,
        values);
  }

  public static void main(String[] arguments) throws IOException {
    PrintStream results = System.out;
    // ImageJ reports what it cannot open on standard output.
    System.setOut(System.err);
    for (String path : new BufferedReader(new InputStreamReader(System.in)).lines().toList()) {
      try {
        results.println(describe(new Opener().openImage(path)));
      } catch (RuntimeException refusal) {
        results.println("null");
      }
    }
    System.exit(0);
  }
}
